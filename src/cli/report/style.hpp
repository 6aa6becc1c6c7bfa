// The start of the report's page, with its style sheet.
#pragma once

#include "common/text.hpp"

namespace orme::cli {

constexpr Text kPageStart = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 960px; margin: 0 auto;
       padding: 12px 20px 40px; overflow-wrap: break-word }
h1 { font-size: 24px; margin: 12px 0 2px }
h2 { font-size: 18px; margin: 26px 0 6px; padding-bottom: 3px; border-bottom: 1px solid #d5dae1 }
p, ul { margin: 6px 0 }
.aside { color: #596372; fill: #596372 }
.lead { font-size: 17px }
.scroll { overflow-x: auto }
svg { display: block; width: 100%; min-width: 760px; font-size: 12px; fill: #1c2430 }
.name { font-weight: 600; font-size: 13px }
.level, .end { text-anchor: end }
.round { text-anchor: middle }
.grid { stroke: #e6e9ee }
.tick { stroke: #8a93a1 }
.band { fill: #cfe0f5 }
.line { fill: none; stroke-width: 1.2; stroke-linejoin: round; stroke-linecap: round }
.estimate { stroke: #0b4f9e; border-color: #0b4f9e; stroke-width: 2 }
.mean { stroke: #d95f02; border-color: #d95f02 }
.median { stroke: #3d8b55; border-color: #3d8b55; stroke-dasharray: 4 3 }
.suspect { stroke: #b2182b; border-color: #b2182b }
.dots { fill: none; stroke-width: 7; stroke-linecap: round; stroke-opacity: 0.75 }
.sound { stroke: #4a7fbd }
.zero { stroke: #8a93a1 }
figure { margin: 14px 0 0 }
.key i { display: inline-block; width: 26px; margin: 0 6px 4px 0; border-top-width: 2px; border-top-style: solid }
.key .median { border-top-style: dashed }
.key .estimate { box-shadow: 0 0 0 4px #cfe0f5; margin-right: 10px }
.key span { display: inline-block; margin-right: 22px }
.key b { display: inline-block; width: 14px; height: 11px; margin-right: 6px }
.key .dot { width: 8px; height: 8px; border-radius: 4px; background: #b2182b }
.whole { white-space: nowrap }
.accused { font-weight: 600 }
.reported { fill: #e3e7ed; background: #e3e7ed }
.high { fill: #c0262d; background: #c0262d }
.low { fill: #2166ac; background: #2166ac }
.stuck { fill: #222; background: #222 }
.other { fill: #e08a00; background: #e08a00 }
.pale { opacity: 0.35 }
.share1 { fill: #c9b8dc } .share2 { fill: #ab93c9 } .share3 { fill: #8d6db5 } .share4 { fill: #6f49a0 }
.share5 { fill: #51258a }
.episode { fill: #fdeee3; background: #fbe0cc }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { padding: 4px 8px; text-align: right; vertical-align: top; border-bottom: 1px solid #e6e9ee; white-space: nowrap }
th { vertical-align: bottom; white-space: normal }
th:first-child, td:first-child, .words { text-align: left }
td.words { white-space: normal; min-width: 240px }
summary { cursor: pointer; margin: 8px 0; color: #0b4f9e }
.group > h2 { font-size: 22px; margin-top: 44px; border-bottom: 2px solid #1c2430 }
</style>
)";

}  // namespace orme::cli
