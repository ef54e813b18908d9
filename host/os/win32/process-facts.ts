import {
  closeHandle,
  dll,
  type Handle,
  INVALID_HANDLE,
  kernel32,
  openProcess,
  textAt,
} from "./dll.ts";

export interface ListedProcess {
  pid: number;
  parent: number;
  /** Its program's file name, in lower case. */
  name: string;
}

export interface ProcessFacts {
  folder: string;
  commandLine: string;
}

const TH32CS_SNAPPROCESS = 2;
const PROCESS_QUERY_LIMITED_INFORMATION = 0x1000;
const PROCESS_VM_READ = 0x10;
/** PROCESSENTRY32W, on 64-bit Windows like all that follow. */
const ENTRY = { size: 568, pid: 8, parent: 32, name: 44 };
/** PROCESS_BASIC_INFORMATION. */
const BASICS = { size: 48, peb: 8 };
const PEB_PARAMETERS = 0x20;
/** RTL_USER_PROCESS_PARAMETERS. Microsoft documents the place of the command line only. */
const PARAMETERS = { size: 0x80, folder: 0x38, commandLine: 0x70 };

const snapshot = kernel32("intptr CreateToolhelp32Snapshot(uint flags, uint pid)");
const firstProcess = kernel32("int Process32FirstW(intptr snapshot, void *entry)");
const nextProcess = kernel32("int Process32NextW(intptr snapshot, void *entry)");
const readMemory = kernel32(
  "int ReadProcessMemory(intptr process, uint64 address, void *data, size_t size, void *read)",
);
const queryProcess = dll("ntdll")(
  "int NtQueryInformationProcess(intptr process, int kind, void *data, uint size, void *written)",
);

export function listProcesses(): ListedProcess[] {
  const list: Handle = snapshot(TH32CS_SNAPPROCESS, 0);
  if (list === INVALID_HANDLE) return [];
  const entry = Buffer.alloc(ENTRY.size);
  entry.writeUInt32LE(ENTRY.size);
  const processes: ListedProcess[] = [];
  for (let more = firstProcess(list, entry); more; more = nextProcess(list, entry)) {
    const name = textAt(entry, ENTRY.name).toLowerCase();
    const parent = entry.readUInt32LE(ENTRY.parent);
    processes.push({ pid: entry.readUInt32LE(ENTRY.pid), parent, name });
  }
  closeHandle(list);
  return processes;
}

/** What cannot be read is all zeros, which leads on to empty texts. */
function bytesAt(process: Handle, address: bigint, size: number): Buffer {
  const data = Buffer.alloc(size);
  return size === 0 || readMemory(process, address, data, size, null) ? data : data.fill(0);
}

/** Windows tells these only through a process's own memory. Both are empty for an elevated one. */
export function factsOf(pid: number): ProcessFacts {
  const process: Handle = openProcess(PROCESS_QUERY_LIMITED_INFORMATION | PROCESS_VM_READ, 0, pid);
  if (process === 0) return { folder: "", commandLine: "" };
  const basics = Buffer.alloc(BASICS.size);
  queryProcess(process, 0, basics, BASICS.size, null);
  const pointer = bytesAt(process, basics.readBigUInt64LE(BASICS.peb) + BigInt(PEB_PARAMETERS), 8);
  const parameters = bytesAt(process, pointer.readBigUInt64LE(), PARAMETERS.size);
  // A UNICODE_STRING: its length in bytes, and eight bytes on, its address.
  const stringAt = (offset: number): string => {
    const address = parameters.readBigUInt64LE(offset + 8);
    return bytesAt(process, address, parameters.readUInt16LE(offset)).toString("utf16le");
  };
  const facts = {
    folder: stringAt(PARAMETERS.folder),
    commandLine: stringAt(PARAMETERS.commandLine),
  };
  closeHandle(process);
  return facts;
}
