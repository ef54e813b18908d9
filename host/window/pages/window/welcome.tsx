import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { type Overview, viewRoute } from "../../protocol/window.ts";
import { call, on } from "../host-link.ts";
import { ChooseFiles } from "./drop-target.tsx";
import { useHostState } from "./host-state.ts";
import { navigate } from "./router.ts";
import { Group, SettingRow, WorkButton } from "./setting-row.tsx";
import { SetupChecklist } from "./setup.tsx";

type Lesson = "popup" | "insert" | "bar";

/** What the user has tried in the playground so far. */
function useLessonsLearned(): (lesson: Lesson) => boolean {
  const [learned, setLearned] = useState<ReadonlySet<string>>(new Set());
  useLayoutEffect(() => {
    const learn = (lesson: string): void =>
      setLearned((old) => (old.has(lesson) ? old : new Set(old).add(lesson)));
    const subscriptions = [
      on("picture", ({ kind }) => learn(kind)),
      on(
        "playground",
        (command) => command.type === "edit" && command.edit.erase && learn("insert"),
      ),
    ];
    return () => subscriptions.forEach((unsubscribe) => unsubscribe());
  }, []);
  return (lesson) => learned.has(lesson);
}

function Step(props: { number: number; isDone: boolean; children: ComponentChildren }): VNode {
  const { number, isDone, children } = props;
  return (
    <li class={isDone ? "card done" : "card"}>
      <span class="step-number">{isDone ? <tabext-icon name="lucide:check" /> : number}</span>
      <span>
        {children}
        {isDone && <span class="visually-hidden"> (done)</span>}
      </span>
    </li>
  );
}

export function Welcome({ overview }: { overview: Overview }): VNode {
  const hasLearned = useLessonsLearned();
  return (
    <div class="column introduction">
      <h1>Welcome to Tabext</h1>
      <p class="muted">
        Your snippets, files and actions, wherever you type. Try it in the field below.
      </p>
      <ol class="steps">
        <Step number={1} isDone={hasLearned("popup")}>
          Type <kbd>{overview.trigger}</kbd> for the popup
        </Step>
        <Step number={2} isDone={hasLearned("insert")}>
          Type <kbd>date</kbd>, press <kbd>Tab</kbd>
        </Step>
        <Step number={3} isDone={hasLearned("bar")}>
          Select text for actions
        </Step>
      </ol>
    </div>
  );
}

export function WelcomeSetup({ overview }: { overview: Overview }): VNode {
  const { value: found = [] } = useHostState("findImports", null);
  async function finish(): Promise<void> {
    await call("finishWelcome", null);
    const firstView = overview.views.find(({ place }) => place === "main");
    await navigate(firstView ? viewRoute(firstView) : "playground");
  }
  return (
    <div class="column">
      <SetupChecklist />
      <Group title="Bring your snippets">
        {found.map(({ name, path }) => (
          <SettingRow
            key={path}
            label={`Import from ${name}`}
            description={path}
            value={path}
            onSave={() => call("importPath", { path })}
          >
            {({ id, save }) => (
              <WorkButton id={id} work={() => save(path)}>
                Import
              </WorkButton>
            )}
          </SettingRow>
        ))}
        <div class="setting">
          <p class="grow muted">Drop another text expander’s export anywhere on this window.</p>
          <ChooseFiles label="Import a file…" />
        </div>
      </Group>
      <div class="row finish">
        <button class="primary" onClick={finish}>
          Done
        </button>
      </div>
    </div>
  );
}

export function PlaygroundHeading({ overview }: { overview: Overview }): VNode {
  return (
    <div class="introduction">
      <h1>Playground</h1>
      <p class="muted">
        This field works as any app’s does. Type <kbd>{overview.trigger}</kbd> or an abbreviation,
        or select some text.
      </p>
    </div>
  );
}
