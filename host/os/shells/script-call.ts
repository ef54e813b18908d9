/** What a script is given in its environment. All of it is data, and may be a stranger's. */
export type Variables = Readonly<Record<string, string>>;

/** How to run one script. */
export interface ScriptCall {
  /** To be written first. */
  file?: { path: string; content: string };
  program: string;
  args: string[];
  /** To add to the environment. */
  env: NodeJS.ProcessEnv;
}

/** For a script that is run from a file. `stem` is that file's path, less any ending. */
export type CallOfFile = (
  program: string,
  stem: string,
  source: string,
  variables: Variables,
) => Required<ScriptCall>;
