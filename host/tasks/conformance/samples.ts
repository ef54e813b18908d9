import type { RichText } from "@tabext/sdk";

/** Each action is tried on these in turn, since many work on one kind of text only. */
export const SAMPLES: readonly RichText[] = [
  { text: "The quick brown fox", html: "<p>The <b>quick</b> brown fox</p>" },
  { text: 'pear, fig\napple & "lime"\nfig\n' },
  { text: "word" },
  { text: "https://example.com/a%20b?utm_source=x&id=1" },
  { text: "help@example.com" },
  { text: "12 * (3 + 4)" },
  { text: "42" },
  { text: "5 km" },
  { text: '{"b":[1,2],"a":"x"}' },
  { text: "aGVsbG8gd29ybGQ=" },
  { text: "#ff8800" },
  { text: "+1 202 555 0100" },
  { text: "2026-03-09 14:05" },
  { text: "привет 汉字 ＡＢ" },
  { text: "1773065100" },
  { text: "192.0.2.1" },
  { text: "10.1000/182" },
  { text: "index.home.raft" },
  { text: "/tmp" },
  { text: "" },
];
