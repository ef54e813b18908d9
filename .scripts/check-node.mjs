// Runs before the other scripts, which an old Node could not even parse.
import { requireSupportedNode } from "../host/system/supported-node.mjs";

requireSupportedNode();
