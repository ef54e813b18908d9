import { FLAG } from "../../../host/desktop/macos/helper/key-codes.ts";

// Each string is indexed by virtual key code. "·" is a key that gives nothing.
const US = {
  plain: "asdfhgzxcv·bqweryt123465=97-80]ou[ip·lj'k;\\,/nm.· `",
  shift: 'ASDFHGZXCV·BQWERYT!@#$^%+(&_*)}OU{IP·LJ"K:|<?NM>· ~',
};

function layout(id, { plain, shift, option = {}, command = plain, dead = {} }, composes = false) {
  function translate({ code, flags }, deadKeyState) {
    const table = flags & FLAG.shift ? shift : plain;
    const own = flags & FLAG.alt ? option[code] : (flags & FLAG.meta ? command : table)[code];
    const text = own === undefined || own === "·" ? "" : own;
    if (deadKeyState !== 0) {
      return { text: (text + String.fromCharCode(deadKeyState)).normalize(), deadKeyState: 0 };
    }
    return text in dead
      ? { text: "", deadKeyState: dead[text].charCodeAt(0) }
      : { text, deadKeyState: 0 };
  }
  return { id, composes, translate };
}

/** Stand-ins for what UCKeyTranslate gives. */
export const LAYOUTS = {
  us: layout("us", US),
  japanese: layout("us", US, true),
  german: layout("german", {
    plain: "asdfhgyxcv·bqwerzt123465´97ß80+ouüip·ljäkö#,-nm.· <",
    shift: "ASDFHGYXCV·BQWERZT!\"§$&%`)/?(=*OUÜIP·LJÄKÖ';_NM:· >",
    option: { 0x25: "@" },
    dead: { "´": "\u0301" },
  }),
  russian: layout("russian", {
    plain: "фывапрячсм·ийцукне123465=97-80ъщгхшз·доэлжёб/тью· ]",
    shift: 'ФЫВАПРЯЧСМ·ИЙЦУКНЕ!"№%,:+(._;)ЪЩГХШЗ·ДОЭЛЖЁБ?ТЬЮ· [',
    command: US.plain,
  }),
};
