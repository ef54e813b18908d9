import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text as readText } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { BUNDLED_MODULES } from "../../host/packages/compile/bundled-modules.ts";
import { withActions } from "../contributions/actions/support.ts";
import { compress } from "../packages/actions/lzfse-encoder.ts";

/** Runs each script as an action of one package, and compares what it returns. */
async function expectResults(cases, { text = "x", request, ...options } = {}) {
  const actions = cases.map(([javascript]) => ({ javascript, after: "paste-result" }));
  const { run } = await withActions({ ...actions }, options);
  for (const [index, [script, expected]] of cases.entries()) {
    const effects = await run(text, { action: String(index), ...request }).catch((error) => [
      `${error.code}: ${error.message}`,
    ]);
    if (expected instanceof RegExp) expect.soft(effects.join("\n"), script).toMatch(expected);
    else
      expect
        .soft(effects, script)
        .toEqual(Array.isArray(expected) ? expected : [`paste: ${expected}`]);
  }
}

describe("a JavaScript action", () => {
  it("sees the selection as PopClip describes it", () =>
    expectResults(
      [
        [
          "const { text, matchedText, regexResult } = popclip.input; return [text, matchedText, regexResult].join('|')",
          "see example.com 12|12|12,2",
        ],
        [
          "const { urls } = popclip.input.data; return JSON.stringify([urls, urls.ranges])",
          '[["https://example.com"],[{"location":4,"length":11}]]',
        ],
        ["return popclip.input.markdown + popclip.input.isUrl", "*see*false"],
        ["return new RichString(popclip.input.rtf).html", "see example.com 12"],
        [
          "return `${popclip.context.canCut} ${popclip.options.on} ${popclip.modifiers.shift}`",
          "true true false",
        ],
      ],
      {
        text: "see example.com 12",
        request: { html: "<i>see</i>" },
        fields: {
          regex: "\\d(\\d)",
          captureHtml: true,
          captureRtf: true,
          options: [{ identifier: "on", type: "boolean" }],
        },
      },
    ));

  it("has its effects in order, awaited or not", () =>
    expectResults(
      [
        [
          "popclip.pasteText('a'); popclip.pressKey(util.constant.KEY_RETURN, util.constant.MODIFIER_SHIFT); popclip.showText('b')",
          ["paste: a", "keys: shift+enter", "show: b"],
        ],
        [
          "pasteboard.text += '!'; return pasteboard.content['public.utf8-plain-text']",
          ["copy: held!", "paste: held!"],
        ],
        ["popclip.copyContent({ 'public.html': '<b>a &amp; b</b>' })", ["copy: a & b"]],
        [
          "popclip.openUrl(new URL('app://x?' + new URLSearchParams({ q: 'a b' })))",
          ["open: app://x?q=a%20b"],
        ],
        [
          "popclip.openTemplateUrl('app://***', 'a b', { plus: true, verbatim: true })",
          ["open: app://%22a+b%22"],
        ],
        [
          "popclip.pressKeys(['command a', 'wait 1', 0x35]); popclip.performCommand('cut')",
          ["keys: ctrl+a", "keys: escape", "keys: ctrl+x"],
        ],
        [
          "try { popclip.pressKeys(['a', 'banana']) } catch { return 'nothing pressed' }",
          "nothing pressed",
        ],
        [
          "pasteboard.content = { 'public.rtf': new RichString('# A', { format: 'markdown' }).rtf }; return pasteboard.content['public.html']",
          ["copy: A\n", "paste: <h1>A</h1>\n"],
        ],
        ["popclip.revealFile('/etc/hosts')", ["open: file:///etc/"]],
      ],
      { request: { clipboard: "held" } },
    ));

  it("lasts until its timers are done, and gives the last result", () =>
    expectResults([
      ["setTimeout(() => 'late', 20); return 'early'", "late"],
      ["sleep(5).then(() => sleep(5)).then(() => popclip.pasteText('chained'))", "chained"],
      [
        "let n = 0; const id = setInterval(() => { if (++n === 3) { clearInterval(id); return `${n}` } }, 1)",
        "3",
      ],
      ["clearTimeout(setTimeout(() => 'never', 1e6)); return 42", []],
    ]));

  it("fails with its cause, and knows a settings error", () =>
    expectResults([
      ["throw new Error('broken')", /broken/],
      ["setTimeout(() => { throw 'later' })", /later/],
      ["throw 'Settings error: no key'", ["settings: Settings error: no key"]],
      ["return popclip.options.authsecret", ["settings: Not signed in"]],
      ["popclip.showFailure()", /reported a failure/],
      ["return (", /script:.*Unexpected/],
      [
        "return [typeof process, typeof fetch, typeof require('fs')].join()",
        "undefined,undefined,undefined",
      ],
    ]));

  it("stops when it is cancelled, and leaves nothing for the next run", async () => {
    const { run, extension } = await withActions({
      slow: {
        javascript: "globalThis.ticks = 0; setInterval(() => popclip.pasteText(++ticks), 1)",
      },
      next: { javascript: "await sleep(30); popclip.showText(typeof ticks)" },
    });
    await extension.code.start();
    await expect(run("x", { signal: AbortSignal.timeout(500) })).rejects.toMatchObject({
      code: "cancelled",
    });
    expect(await run("x", { action: "next" })).toEqual([expect.stringMatching(/^show: /)]);
  });

  it("pastes for its own selection when it is started again before it has ended", async () => {
    const { run } = await withActions({
      slow: { javascript: "await sleep(50); popclip.pasteText(popclip.input.text)" },
    });
    expect(await Promise.all([run("one"), run("two")])).toEqual([["paste: one"], ["paste: two"]]);
  });

  it("has util and the other globals", () =>
    expectResults([
      ["return util.base64Encode('é?>?', { urlSafe: true, trimmed: true })", "w6k_Pj8"],
      ["return util.base64Decode('w6k_Pj8')", "é?>?"],
      ["return util.base64Decode('/w==')", /not valid|invalid/i],
      ["return util.clarify('rlWuVwbvLvW9').a", "b"],
      ["return util.parseQuery(util.buildQuery({ 'a b': 'c&d' }))['a b']", "c&d"],
      [
        "return Buffer.from(util.hmac(Buffer.from('data'), Buffer.from('key'), 'sha1')).toString('hex')",
        createHmac("sha1", "key").update("data").digest("hex"),
      ],
      [
        "return [...new Set(Array.from({ length: 300 }, () => util.randomUniform(2)))].sort().join()",
        "0,1,2",
      ],
      ["return util.randomUuid()", /^paste: [\da-f]{8}-[\da-f]{4}-4/],
      [
        "return util.localeInfo.currencyCode + typeof util.timeZoneInfo.secondsOffset",
        /^paste: [A-Z]{3}number/,
      ],
      [
        "return new RichString(new RichString('**é** {x}', { format: 'markdown' }).rtf).html",
        "<b>é</b> {x}<br>",
      ],
      ["return new Blob(['a', Uint8Array.of(98)]).text()", "ab"],
    ]));

  it("requires the package's files first, then libraries, and nothing outside", () =>
    expectResults(
      [
        ["return require('lib/a').value", "TS 7 packed"],
        ["return require('./lib/a.ts') === require('LIB/A') ? 'cached' : 'twice'", "cached"],
        ["return require('entities')", "mine"],
        ["return typeof require('@popclip/axios').default.get", "function"],
        ["return ['../x', '/etc/passwd', 'nothing', './axios'].map(require).join('-')", "---"],
        ["return require('amd').twice", "14"],
        ["require('broken')", /broken\.ts/],
      ],
      {
        files: {
          "lib/a.ts":
            "import data from '../data.json';\nimport packed from 'packed';\nexport const value: string = `TS ${data.n} ${packed}`;",
          "data.json": { n: 7 },
          "packed.js.lzfse": compress("module.exports = 'packed';"),
          "entities.js": "module.exports = 'mine';",
          "amd.js": "define(['./data.json'], (data) => ({ twice: `${data.n * 2}` }));",
          "broken.ts": "let let = ;",
        },
      },
    ));

  it("can use every bundled library", async () => {
    const uses = {
      axios: ["lib.getUri({ url: '/a', params: { b: 1 } })", "/a?b=1"],
      buffer: ["lib.Buffer.from('a').toString('hex')", "61"],
      "case-anything": ["lib.kebabCase('oneTwo')", "one-two"],
      "content-type": ["lib.parse('text/html; charset=x').type", "text/html"],
      "dom-serializer": ["lib.default(require('htmlparser2').parseDocument('<p>a'))", "<p>a</p>"],
      "emoji-regex": ["'a👍'.match(lib())[0]", "👍"],
      entities: ["lib.decodeHTML('&eacute;')", "é"],
      "fast-json-stable-stringify": ["lib({ b: 1, a: 2 })", '{"a":2,"b":1}'],
      "fast-plist": ["lib.parse('<plist><string>a</string></plist>')", "a"],
      htmlparser2: ["lib.parseDocument('<p>').children[0].name", "p"],
      "js-yaml": ["lib.load('a: b').a", "b"],
      linkedom: [
        "lib.parseHTML('<html><p>a</p></html>').document.querySelector('p').textContent",
        "a",
      ],
      linkifyjs: ["lib.find('example.com')[0].href", "http://example.com"],
      "oauth-1.0a": ["new lib({ consumer: {} }).percentEncode('a!')", "a%21"],
      "rot13-cipher": ["lib('abc')", "nop"],
      "sanitize-html": [
        "lib('<a href=\"https://example.com\" onclick=x>a</a>')",
        '<a href="https://example.com">a</a>',
      ],
      sucrase: ["lib.transform('let a: 1', { transforms: ['typescript'] }).code", "let a"],
      turndown: ["new lib().turndown('<b>a</b>')", "**a**"],
      valibot: ["lib.parse(lib.string(), 'a')", "a"],
    };
    await expectResults(
      BUNDLED_MODULES.map((name) => [
        `const lib = require("${name}"); return ${uses[name][0]}`,
        uses[name][1],
      ]),
    );
  });
});

describe("the network", () => {
  async function echoServer() {
    const server = createServer(async (request, response) => {
      const { method, url, headers } = request;
      if (url === "/russian") {
        response.setHeader("content-type", "text/plain; charset=windows-1251");
        return void response.end(Buffer.from("c4e0", "hex"));
      }
      response.writeHead(url === "/missing" ? 404 : 200, { "content-type": "application/json" });
      response.end(
        JSON.stringify({ said: `${method} ${headers["content-type"]} ${await readText(request)}` }),
      );
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    return `http://127.0.0.1:${server.address().port}`;
  }
  const axios = "const axios = require('axios'), url = popclip.input.text;";

  it("is reached through axios and XMLHttpRequest, with the entitlement", async () =>
    expectResults(
      [
        [
          `${axios} return (await axios.post(url, { a: 'é' })).data.said`,
          'POST application/json {"a":"é"}',
        ],
        [
          `${axios} return (await axios.put(url, new URLSearchParams({ a: 'b c' }))).data.said`,
          /urlencoded.* a=b\+c/,
        ],
        [
          `${axios} axios.get(url + '/missing').catch((error) => popclip.pasteText(error.response.status))`,
          "404",
        ],
        [`${axios} return (await axios.get(url + '/russian')).data`, "Да"],
        [
          "const x = new XMLHttpRequest(); x.responseType = 'json'; x.onload = () => x.response.said; x.open('POST', popclip.input.text); x.send('hi')",
          "POST text/plain;charset=UTF-8 hi",
        ],
      ],
      { text: await echoServer(), fields: { entitlements: ["network"] } },
    ));

  it("is denied without it, and the error names the permission", async () =>
    expectResults(
      [
        [`${axios} await axios.get(url)`, /^denied: .*network:127\.0\.0\.1/],
        [`${axios} await axios.get('http://example.invalid/')`, /must use https/],
      ],
      { text: await echoServer() },
    ));
});
