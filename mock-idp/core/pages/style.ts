/** The first hue is for the demo apps. Tenants take the other hues in turn. */
export const HUES = [260, 255, 160, 50, 325, 205, 295, 20, 120];

export const STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, sans-serif; }
${HUES.map((hue, index) => `[data-colour="${index}"] { --hue: ${hue}; --chroma: ${index === 0 ? 0.02 : 0.11}; }`).join('\n')}
body {
  --accent: oklch(0.45 var(--chroma) var(--hue)); --on-accent: #fff; --band: var(--accent);
  --page: #f5f6f8; --card: #fff; --text: #1a1e26; --muted: #565e6d; --line: #dadee5; --field: #858d9b;
  --danger: #a82318; --danger-page: #fdf1ef;
  margin: 0; min-height: 100vh; display: flex; flex-direction: column; background: var(--page); color: var(--text);
}
@media (prefers-color-scheme: dark) {
  body {
    --accent: oklch(0.8 var(--chroma) var(--hue)); --on-accent: #11141a; --band: oklch(0.38 var(--chroma) var(--hue));
    --page: #11141a; --card: #1a1e26; --text: #e8ebf0; --muted: #a3abb9; --line: #303643; --field: #737c8c;
    --danger: #ffa59b; --danger-page: #33191a;
  }
}
* { box-sizing: border-box; }
header { display: flex; flex-wrap: wrap; gap: 0 .75rem; align-items: baseline; padding: .9rem 1.25rem; background: var(--band); color: #fff; }
header strong { font-size: 1.2rem; overflow-wrap: anywhere; }
header span { font-size: .875rem; }
main { width: min(27rem, 100% - 2rem); margin: clamp(1rem, 6vh, 3.5rem) auto 1rem; padding: clamp(1.25rem, 5vw, 2rem); background: var(--card); border: 1px solid var(--line); border-radius: 12px; overflow-wrap: anywhere; }
main.wide { width: min(46rem, 100% - 2rem); }
main > :last-child { margin-bottom: 0; }
footer { padding: .5rem 1rem 2rem; text-align: center; font-size: .8125rem; color: var(--muted); }
footer a { white-space: nowrap; }
h1 { margin: 0 0 .75rem; font-size: 1.4rem; line-height: 1.25; }
h2 { margin: 1.5rem 0 .5rem; padding-top: 1.25rem; border-top: 1px solid var(--line); font-size: .9375rem; }
p { margin: 0 0 1rem; }
a { color: var(--accent); }
code, pre { font: .875em ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
pre { white-space: pre-wrap; }
label { display: block; margin: .75rem 0 .25rem; font-weight: 600; font-size: .875rem; }
input, select { width: 100%; padding: .6rem .7rem; font: inherit; color: inherit; background: var(--card); border: 1px solid var(--field); border-radius: 8px; }
button, .button { display: block; width: 100%; margin-top: .75rem; padding: .6rem 1rem; font: inherit; font-weight: 600; text-align: center; text-decoration: none; color: var(--on-accent); background: var(--accent); border: 1px solid var(--accent); border-radius: 8px; cursor: pointer; }
.secondary { color: var(--text); background: none; border-color: var(--field); }
button:hover, .button:hover { filter: brightness(1.08); }
.secondary:hover, .tiles a:hover { background: var(--page); border-color: var(--accent); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
.row { display: flex; flex-wrap: wrap; gap: .5rem; }
.row button, .row .button { width: auto; margin: 0; padding: .35rem .8rem; font-size: .875rem; font-weight: 500; }
.muted { color: var(--muted); font-size: .875rem; }
.alert { margin: 0 0 1rem; padding: .8rem 1rem; background: var(--danger-page); border-left: 4px solid var(--danger); border-radius: 6px; }
.alert h1, .alert strong { color: var(--danger); }
.alert > :last-child { margin-bottom: 0; }
.tiles { display: grid; grid-template-columns: repeat(auto-fill, minmax(8.5rem, 1fr)); gap: .75rem; margin: 1.25rem 0; padding: 0; list-style: none; }
.tiles a { display: block; height: 100%; padding: 1rem; font-weight: 600; color: inherit; text-decoration: none; border: 1px solid var(--line); border-radius: 10px; }
.tiles a span { display: grid; place-items: center; width: 2.5rem; height: 2.5rem; margin-bottom: .6rem; color: var(--on-accent); background: var(--accent); border-radius: 8px; }
.tiles a span::before { content: attr(data-initial); }
details { margin-top: 1rem; font-size: .875rem; color: var(--muted); }
summary { cursor: pointer; }
details p { margin: .5rem 0 0; font-size: 1.5rem; letter-spacing: .1em; color: var(--text); }
.qr { display: block; width: 14rem; margin: 0 auto 1rem; border-radius: 8px; }
table { width: 100%; margin: 0 0 1rem; border-collapse: collapse; font-size: .9375rem; }
th, td { padding: .45rem .75rem .45rem 0; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); }
th { width: 38%; color: var(--muted); font-weight: 500; }
@media (max-width: 30rem) {
  th, td { display: block; width: auto; }
  th { padding-bottom: 0; border: 0; }
  td { padding-top: 0; }
  .tiles a { padding: .75rem; font-size: .9375rem; }
}
`;
