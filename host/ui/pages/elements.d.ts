import "preact";

declare module "preact" {
  namespace JSX {
    interface IntrinsicElements {
      "tabext-icon": { name: string; class?: string | undefined; style?: string | undefined };
    }
  }
}
