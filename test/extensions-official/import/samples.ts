import { strToU8, zipSync } from "fflate";

const plist = (body) => `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">${body}</plist>
`;

function dict(fields) {
  const value = (each) =>
    typeof each === "number" ? `<integer>${each}</integer>` : `<string>${each}</string>`;
  const pairs = Object.entries(fields).map(([key, each]) => `<key>${key}</key>${value(each)}`);
  return `<dict>${pairs.join("\n")}</dict>`;
}

const json = (value) => JSON.stringify(value, null, 2);
const alfred = (fields) => strToU8(json({ alfredsnippet: { uid: "1", ...fields } }));

/** One export of each tool. Each has a snippet that works, and one that cannot be carried over. */
export const SAMPLES = {
  "espanso.yml": String.raw`global_vars:
  - {name: city, type: echo, params: {echo: Orléans}}
matches:
  - triggers: [":e1", ":e2"]
    replace: 'In {{ city }}$|$ on {{day}}: {{clip}} {date} \{\{uuid\}\}'
    vars:
      - {name: day, type: date, params: {format: "%-d %B at %H:%M", offset: 86400}}
      - {name: clip, type: clipboard}
  - trigger: ":pic"
    image_path: $CONFIG/a.png
`,
  "group.textexpander": plist(`<dict><key>snippetsTE2</key><array>
${dict({ abbreviation: "tte", plainText: " Café &amp; %clipboard%| 5%% %@+1D%1m/%d {time}&#10;", snippetType: 0 })}
${dict({ abbreviation: "tjs", plainText: "1 + 1", snippetType: 4 })}
</array></dict>`),
  "exported.csv":
    '"tcsv","Café ""%filltext:name=Size:default=a,b:width=9%"" %snippet:tte%","A "label""\r"tpart","%fillpart:name=A%x%fillpartend%",""\r',
  "sheet.csv":
    'Label,Abbreviation,Text\nCafé,;sheet,"100%d, or\n{date}; 5%%"\nBlank,;blank,\nMore,;more,more\n',
  "raycast.json": json([
    {
      name: "Ray",
      keyword: "!ray",
      text: '{date format="dd.MM." offset="+1M -2d"} {snippet name="In ner"} {argument name="Size" options="S, M" default="M"} {{fill:x}}',
    },
    { name: "In ner", text: "Café" },
    { name: "Tab", keyword: "!tab", text: "{browser-tab}" },
  ]),
  "set.alfredsnippets": zipSync({
    "info.plist": strToU8(plist(dict({ snippetkeywordprefix: "!", snippetkeywordsuffix: "." }))),
    "a.json": alfred({
      name: "Alf",
      keyword: "alf",
      snippet: "{date:long} {isodate +3d} {random:4..4} {uuid}",
    }),
    "b.json": alfred({ name: "History", keyword: "old", snippet: "{clipboard:2}" }),
    "__MACOSX/._a.json": new Uint8Array([0, 5]),
  }),
  "web.code-snippets": `{
  // A comment
  "Loop": {
    "prefix": ["for", ";loop"],
    "body": ["for (\${1:i} of \${2|café,b|}) {$1}$0", "\\\\$HOME $CURRENT_YEAR {date}"],
  },
  "Group": { "Upper": { "prefix": "up", "body": "\${1/(.*)/\${1:/upcase}/}" } }
}
`,
  "autokey/Desk.txt": String.raw`Café <date format="%d %b"><cursor> <b>\<tab\> {time}`,
  "autokey/.Desk.json": json({
    type: "phrase",
    description: "Desk",
    modes: [1],
    abbreviation: { abbreviations: ["akdesk"] },
  }),
  "autokey/Run.py": "keyboard.send_keys('x')",
  "autokey/Run.json": json({ type: "script", description: "Run" }),
  "autokey/folder.json": json({ type: "folder" }),
  "Text Substitutions.plist": plist(
    `<array>${dict({ shortcut: "omw", phrase: "on my way, café {date}" })}${dict({ shortcut: "half" })}</array>`,
  ),
  "tabtype.json": json({
    trigger: ";;",
    snippets: [
      { key: "tt", abbreviation: "!tt", expand: "{{date}} {{inner}} {date} {{shell:id}}" },
      { key: "inner", expand: "Café" },
      { key: "both", expand: "a", url: "https://example.com" },
    ],
    app_snippets: [{ bundle_id: "editor", snippets: [{ key: "only", expand: "In the editor" }] }],
  }),
  "snippets.toml": `# A comment
[global.ops.loud]
tone = "Loudly."

[[snippet]]
id = "cafe"
namespace = "cafe"
template = "Order a café. {{ tone }}"
[snippet.ops.base]
tone = "Kindly."
`,
};

/** The phrase "Café ☕" under the shortcut "bin", as Python's plistlib writes it. */
export const BINARY_PLIST = Buffer.from(
  "YnBsaXN0MDChAdICAwQFVnBocmFzZVhzaG9ydGN1dGYAQwBhAGYA6QAgJhVTYmluCAoPFh8sAAAAAAAAAQEAAAAAAAAABgAAAAAAAAAAAAAAAAAAADA=",
  "base64",
);
