import type { VNode } from "preact";
import type { FieldFaults } from "./field-faults.ts";

interface Props {
  faults: FieldFaults;
  name: keyof FieldFaults;
}

/** What ties an input to its {@link FieldFault}. */
export function faultAttributes(
  faults: FieldFaults,
  name: keyof FieldFaults,
): { "aria-invalid"?: true; "aria-describedby"?: string } {
  return faults[name] ? { "aria-invalid": true, "aria-describedby": `fault-${name}` } : {};
}

export function FieldFault({ faults, name }: Props): VNode | null {
  if (!faults[name]) return null;
  return (
    <p id={`fault-${name}`} class="fault" role="alert">
      {faults[name]}
    </p>
  );
}
