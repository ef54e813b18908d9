// The build unpacks the library there.
declare module "isolated-vm" {
  import IsolatedVm = require(".isolated-vm/7.0.2");
  export = IsolatedVm;
}
