import { pageScript } from "#script";
import { checkScene } from "./check.js";
import { packView } from "./packing.js";
import type { View } from "./view.js";

/** The page may load nothing, and send nothing. */
const policy = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** One HTML file that shows the view and needs no network. Field values keep 16 bits of their range, coordinates 32. */
export function writePage(view: View): Uint8Array {
  if (view.scene) checkScene(view.scene);
  return new TextEncoder().encode(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="icon" href="data:,">
<title>Knotwork</title>
<body style="margin: 0; padding: 16px; background: #f4f5f7">
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="view">${packView(view)}</script>
<script>${pageScript()}</script>
</body>
</html>
`);
}
