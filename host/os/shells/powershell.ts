// Written for Windows PowerShell 5.1, which every Windows has. PowerShell 7 reads it alike.
import { basename } from "node:path";
import { MEANS_SOMETHING_TO_CMD } from "./cmd.ts";
import type { CallOfFile } from "./script-call.ts";

/** `-InputFormat None` leaves stdin unread until its encoding has been set. */
const FLAGS = "-NoLogo -NoProfile -NonInteractive -InputFormat None -ExecutionPolicy Bypass";

/** 5.1 escapes nothing as it puts quotes round an argument, so these would end it or run on. */
const BREAKS_OLD_QUOTING = /"|\s.*\\$/s;

/** Refuses a command that would hand one of the listed variables to a program as more than text. */
const GUARD = `
function Test-Names($command, $list) {
  $names = ([string]$list).Split(' ')
  $isUse = { $args[0] -is [Management.Automation.Language.VariableExpressionAst] }
  $uses = $command.FindAll($isUse, $true).VariablePath.UserPath
  foreach ($use in $uses) { if ($use -and $names -contains $use) { return $true } }
}
$isCommand = { $args[0] -is [Management.Automation.Language.CommandAst] }
foreach ($command in $script.Ast.FindAll($isCommand, $true)) {
  $name = $command.GetCommandName()
  if (-not $name -or -not (Test-Names $command $env:TABEXT_UNFIT_FOR_CMD)) { continue }
  $found = @(Get-Command $name -ErrorAction Ignore)[0]
  if ($found.CommandType -ne 'Application') { continue }
  $isCmd = $found.Name -match '[.](bat|cmd)$|^cmd[.]exe$'
  if ($isCmd -or (Test-Names $command $env:TABEXT_UNFIT_FOR_PROGRAMS)) {
    throw ('A value has signs that would not stay text as an argument of {0}. Pipe it in.' -f $name)
  }
}`;

const LINES = "& { while ($null -ne ($line = [Console]::In.ReadLine())) { $line } } |";

/**
 * The script is read as text, which needs no byte order mark and no execution policy. This has no
 * double quotes, since 5.1 takes those out of its command line.
 */
function starter(guard: string, input: string): string {
  return `
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$OutputEncoding = [Text.UTF8Encoding]::new($false)
[Console]::InputEncoding = $OutputEncoding
[Console]::OutputEncoding = $OutputEncoding
try {
  $script = [scriptblock]::Create([IO.File]::ReadAllText($env:TABEXT_SCRIPT))
  & { ${guard} }
  ${input} & $script | Out-Host
} catch {
  [Console]::Error.WriteLine($_.Exception.GetBaseException().Message)
  exit 1
}
exit $LASTEXITCODE`;
}

export const powershellCall: CallOfFile = (program, stem, source, variables) => {
  const path = `${stem}.ps1`;
  const namesWith = (pattern: RegExp | undefined): string[] =>
    Object.keys(variables).flatMap((name) =>
      pattern?.test(variables[name] ?? "") ? `env:${name}` : [],
    );
  const isOld = /^powershell/i.test(basename(program));
  const unfitForCmd = namesWith(MEANS_SOMETHING_TO_CMD);
  // A script that takes no input fails if it is given any.
  const input = /\$input\b/i.test(source) ? LINES : "";
  return {
    file: { path, content: source },
    program,
    args: [...FLAGS.split(" "), "-Command", starter(unfitForCmd.length > 0 ? GUARD : "", input)],
    env: {
      TABEXT_SCRIPT: path,
      TABEXT_UNFIT_FOR_CMD: unfitForCmd.join(" "),
      TABEXT_UNFIT_FOR_PROGRAMS: namesWith(isOld ? BREAKS_OLD_QUOTING : undefined).join(" "),
      // From a terminal of PowerShell 7, it would lead 5.1 to modules that it cannot load.
      ...(isOld && { PSModulePath: undefined }),
    },
  };
};
