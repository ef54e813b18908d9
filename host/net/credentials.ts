import { unescape } from "node:querystring";

export interface Credentials {
  user: string;
  password: string;
}

/** From the parts of an address. A `%` that starts no escape stands for itself. */
export function decodeCredentials(user: string, password: string): Credentials {
  return { user: unescape(user), password: unescape(password) };
}

export function basicAuthorization({ user, password }: Credentials): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
}
