import { damaged, type Output } from "./output.ts";

/** Copy `literals` bytes that follow the opcode, then `match` bytes from `distance` back. */
interface Instruction {
  size: number;
  literals: number;
  match: number;
  /** Without it, the previous distance holds. */
  distance?: number;
}

const END = 0x06;
const NO_OPERATIONS = [0x0e, 0x16];

function readInstruction(opcode: number, second: number, third: number): Instruction {
  const nibble = opcode & 0x0f;
  const count = nibble === 0 ? second + 16 : nibble;
  const size = nibble === 0 ? 2 : 1;
  if (opcode >= 0xf0) return { size, literals: 0, match: count };
  if (opcode >= 0xe0) return { size, literals: count, match: 0 };
  if (opcode >= 0xa0 && opcode < 0xc0) {
    // 101LLMMM DDDDDDMM DDDDDDDD
    const match = (((opcode & 7) << 2) | (second & 3)) + 3;
    return { size: 3, literals: (opcode >> 3) & 3, match, distance: (third << 6) | (second >> 2) };
  }
  if (NO_OPERATIONS.includes(opcode)) return { size: 1, literals: 0, match: 0 };

  // LLMMMDDD, where DDD is the distance's high bits, or 6 for the last one, or 7 for 16 bits.
  const lengths = { literals: opcode >> 6, match: ((opcode >> 3) & 7) + 3 };
  const low = opcode & 7;
  const isUndefined = opcode >> 4 === 0x7 || opcode >> 4 === 0xd || (low === 6 && opcode < 0x40);
  if (isUndefined) damaged("it has an unknown LZVN opcode");
  if (low === 6) return { size: 1, ...lengths };
  if (low === 7) return { size: 3, ...lengths, distance: second | (third << 8) };
  return { size: 2, ...lengths, distance: (low << 8) | second };
}

/** Decodes the simpler scheme that LZFSE uses for small inputs. */
export function decodeLzvn(payload: Uint8Array, output: Output): void {
  let distance = 0;
  let at = 0;
  while (payload[at] !== END) {
    const opcode = payload[at] ?? damaged("it ends too early");
    const instruction = readInstruction(opcode, payload[at + 1] ?? 0, payload[at + 2] ?? 0);
    distance = instruction.distance ?? distance;
    output.literals(payload, at + instruction.size, instruction.literals);
    output.match(distance, instruction.match);
    at += instruction.size + instruction.literals;
  }
}
