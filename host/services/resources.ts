import type { ServiceTable } from "../extensions/frontend.ts";
import type { ResourceContext } from "./context.ts";
import { addEnvService } from "./env.ts";
import { addFilesService } from "./files/service.ts";
import { addNetService } from "./net.ts";
import { addProgramsService } from "./programs.ts";
import { addSecretsService } from "./secrets.ts";
import { addStorageService } from "./storage.ts";

export type { ResourceContext };

/** The services through which an extension reaches the machine. */
export function addResourceServices(table: ServiceTable, context: ResourceContext): void {
  addStorageService(table);
  addSecretsService(table, context.secrets);
  addEnvService(table);
  addNetService(table, context);
  addFilesService(table, context);
  addProgramsService(table, context);
}
