declare module "gi://*";
declare module "cairo";
