/** All rules are confined to `.kw-view`. A host may set `--kw-height`, that of the picture. */
export const style = `
.kw-view {
  container-type: inline-size; display: grid; grid-template-columns: minmax(0, 1fr); gap: 12px;
  max-width: 1600px; margin: auto; color: #1b2230; font: 14px/1.45 system-ui, sans-serif;
  --height: var(--kw-height, clamp(320px, 100vh - 230px, 900px));
  & * { box-sizing: border-box; }
  & [hidden] { display: none !important; }
  & header { display: flex; flex-wrap: wrap; gap: 0 14px; align-items: baseline; overflow-wrap: anywhere; }
  & h1 { margin: 0; font-size: 20px; font-weight: 650; }
  & header p { margin: 0; color: #5b6473; }
  & h2 { margin: 0; padding: 12px 14px 4px; font-size: 14px; font-weight: 650; }
  & select, & button, & input { font: inherit; color: inherit; accent-color: #0b66b3; margin: 0; }
  & select, & button, & .kw-scale input {
    padding: 3px 8px; border: 1px solid #cdd2da; border-radius: 6px; background: white; max-width: 100%;
  }
  & button { cursor: pointer; }
  & button:hover { background: #eef1f5; }

  & .kw-columns { display: flex; gap: 12px; align-items: start; }
  & .kw-main, & .kw-aside { display: grid; grid-template-columns: minmax(0, 1fr); gap: 12px; min-width: 0; }
  & .kw-main { flex: 1; }
  & .kw-aside { width: 340px; }
  & .kw-card { background: white; border: 1px solid #dfe3e9; border-radius: 10px; overflow: hidden; }
  & .kw-warning {
    padding: 8px 14px; border: 1px solid #ecd08a; border-radius: 10px; background: #fff8e3; overflow-wrap: anywhere;
  }
  & .kw-note { padding: 0 14px 10px; color: #5b6473; font-size: 12px; }

  & .kw-tools { display: flex; flex-wrap: wrap; gap: 8px 18px; padding: 10px 14px; border-bottom: 1px solid #e8eaee; }
  & label, & .kw-slider { display: flex; gap: 6px; align-items: center; min-width: 0; white-space: nowrap; }
  & .kw-slider input { width: 104px; }
  & output { font-variant-numeric: tabular-nums; color: #5b6473; }
  & .kw-frames { gap: 10px; padding: 8px 14px; }
  & .kw-frames input { flex: 1; min-width: 0; }
  & .kw-frames output { min-width: 6.5em; color: inherit; }
  & .kw-frames button { width: 4.6em; }

  & .kw-stage { position: relative; height: var(--height); overflow: hidden; }
  & .kw-stage canvas { position: absolute; width: 100%; height: 100%; }
  & .kw-stage > button { position: absolute; top: 8px; right: 10px; font-size: 12px; }
  & .kw-readout, & .kw-axes, & .kw-marks { position: absolute; pointer-events: none; }
  & .kw-readout {
    right: 10px; bottom: 2px; padding: 0 4px; font-size: 12px; color: #4b5563; background: #fffc; white-space: pre-wrap;
  }
  & .kw-axes { left: 42px; bottom: 42px; }
  & .kw-axes i { position: absolute; width: 22px; border-top: 1.5px solid #5b6473; transform-origin: left; }
  & .kw-axes b { position: absolute; translate: -50% -55%; font-size: 12px; font-weight: 500; color: #5b6473; }
  & .kw-marks { inset: 0; }
  & .kw-mark {
    position: absolute; transform: translate(-50%, -50%); z-index: 1; max-width: 16em; padding: 1px 5px;
    border: 2px solid; border-radius: 7px; background: #fffffff0; font-size: 12px; font-weight: 650; line-height: 1.25;
    text-align: center; white-space: nowrap; overflow: hidden; text-overflow: ellipsis;
  }
  & .kw-mark small { display: block; white-space: pre; font-size: 10px; font-weight: 400; color: #4b5563; }
  & .kw-patch { border: 0; padding: 2px 6px; border-radius: 12px; background: #1b2230; color: white; }
  & .kw-behind { opacity: 0.4; z-index: 0; border-style: dashed; }

  & .kw-scale { display: flex; gap: 8px; align-items: start; padding: 6px 14px 8px; font-size: 13px; }
  & .kw-scale input { width: 6.8em; text-align: center; padding-inline: 2px; }
  & .kw-ramp { flex: 1; min-width: 0; }
  & .kw-bar { height: 16px; margin-top: 5px; border-radius: 3px; }
  & .kw-ticks { display: flex; padding: 0 12.5%; font-size: 12px; color: #4b5563; }
  & .kw-ticks span {
    flex: 1 1 0; min-width: 0; padding-top: 4px; text-align: center; white-space: nowrap;
    background: linear-gradient(#5b6473 0 0) top / 1px 4px no-repeat;
  }

  & .kw-chart { padding: 0 6px 10px; }
  & .kw-plot { position: relative; height: 210px; }
  & .kw-main .kw-plot { height: min(var(--height), 440px); }
  & .uplot, & .u-under, & .u-over, & .u-axis { position: absolute; }
  & .uplot canvas { display: block; width: 100%; height: 100%; }
  & .kw-legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 2px 16px; font-size: 12px; }
  & .kw-legend i { display: inline-block; width: 20px; margin-right: 6px; vertical-align: middle; }

  & .kw-table { padding: 0 14px 10px; max-height: 480px; overflow: auto; }
  & table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
  & th, & td { padding: 4px 12px 4px 0; text-align: left; vertical-align: top; }
  & th { font-weight: 400; color: #5b6473; }
  & tbody tr + tr, & thead + tbody { border-top: 1px solid #eef0f3; }
  & .kw-number { white-space: nowrap; }
  & .kw-aside td { overflow-wrap: anywhere; padding-right: 0; }

  @container (width < 880px) {
    & .kw-columns { flex-direction: column; align-items: stretch; }
    & .kw-aside { width: auto; grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr)); align-items: start; }
  }
  @container (width < 560px) {
    & .kw-columns { --height: 340px; }
    & .kw-scale { flex-wrap: wrap; justify-content: space-between; }
    & .kw-ramp { flex-basis: 100%; order: -2; }
    & .kw-scale input:first-child, & .kw-scale select { order: -1; }
  }
}`;
