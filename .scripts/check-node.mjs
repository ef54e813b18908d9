// Runs before the other scripts, which an old Node could not even parse.
import { requireSupportedNode } from "../host/os/supported-node.mjs";

requireSupportedNode();
