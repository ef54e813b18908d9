import "preact";

declare module "preact" {
  namespace JSX {
    interface IntrinsicElements {
      "tabext-icon": {
        name: string;
        fallback?: string | undefined;
        class?: string | undefined;
        style?: string | undefined;
      };
    }
  }
}
