import { asker } from "../../page/connection.ts";
import type { SettingsRequests } from "../settings-requests.ts";

export const ask = asker<SettingsRequests>();
