import { asker } from "../../page/connection.ts";
import type { EditorRequests } from "../editor-requests.ts";

export const ask = asker<EditorRequests>();
