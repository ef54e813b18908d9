// Its exit code tells the launcher whether Tabext works on this Node as it is installed.
import "../check-node.mjs";
import { findLibrary } from "../../host/os/isolated-vm-binaries.mjs";

process.exitCode = findLibrary() === undefined ? 1 : 0;
