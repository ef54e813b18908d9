// The grammar's twenty cases. In an output, `<a,b>` stands for the wording of the directive a,b.
// prettier-ignore
export const CASES = [
  { input: ";;plan", parsed: ["plan[]"], output: "<plan>" },
  { input: "Now ;;sum,num,l2 thanks", parsed: ["sum[num l2]"], output: "Now <sum,num,l2> thanks" },
  { input: ";;sum.num,l2", parsed: ["sum[num l2]"], output: "<sum,num,l2>" },
  { input: ";;git.cm.l2,git.cm.ne", parsed: ["git.cm[l2 git.cm.ne]"], output: "<git.cm,l2,ne>" },
  { input: ";;cas,l1", parsed: ["G[cas l1]"], output: "<cas,l1>" },
  { input: ";;cr,lang=go;rr,cas", parsed: ["cr[lang=go] rr[cas]"], output: "<cr,lang=go>\n\n<rr,cas>" },
  { input: ";;plan;;sum", parsed: ["plan[] sum[]"], output: "<plan>\n\n<sum>" },
  { input: "a;;rr ;;sum", parsed: ["rr[]", "sum[]"], output: "a<rr> <sum>" },
  { input: ";;cr,lang=a=b.c,lang=", parsed: ["cr[lang=a=b.c lang=]"], output: "<cr>" },
  { input: ";;rr,,=x,cas,", parsed: ["rr[cas]"], output: "<rr,cas>" },
  { input: ";;d,length_instruction=Tiny,l5", parsed: ["d[length_instruction=Tiny l5]"], output: "<d,length_instruction=Tiny>" },
  { input: ";;cr,lang=objective c", parsed: ["cr[lang=objective]"], output: "<cr,lang=objective> c" },
  { input: ";;sum,blt.", parsed: ["sum[blt.]"], output: "<sum>", warnings: ['Unknown op "blt." in "sum".'] },
  { input: ";;sum,rr.cas,mood=calm", parsed: ["sum[rr.cas mood=calm]"], output: "<sum>", warnings: ['Unknown op "rr.cas" in "sum".', 'Unknown key "mood" in "sum".'] },
  { input: ";;SUM,zzz", parsed: ["?SUM"], output: ";;SUM,zzz", warnings: ['Unknown namespace "SUM".'] },
  { input: ";;nope;sum", parsed: ["?nope sum[]"], output: "<sum>", warnings: ['Unknown namespace "nope".'] },
  { input: "for(;;){", parsed: ["?){"], output: "for(;;){", warnings: ['Unknown namespace "){".'] },
  { input: ";; x ;;; ;;,l1", parsed: [], output: ";; x ;;; ;;,l1" },
  { input: "\\;;sum ;;;;plan", parsed: [], output: ";;sum ;;plan" },
  { input: "é ;;;rr\u00a0ok", parsed: ["rr[]"], output: "é <rr>\u00a0ok" },
];
