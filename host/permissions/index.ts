export { describePermission } from "./describe.ts";
export { listPermissions, type PermissionListing } from "../tasks/permissions.ts";
export { optionsInPermissions, type OptionValues, permissionsInForce } from "./options.ts";
export { isFileUrl } from "../base/urls.ts";
export { addedPermissions, hasPermission } from "./permission.ts";
export { type PermissionUse, readRecentUse } from "./recent-use.ts";
export { describeDenial, requirePermission } from "./require.ts";
export { findRevoked, howToGrant } from "./revoked.ts";
