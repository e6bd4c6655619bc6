// Draws the solution through a point of a figure. All that it knows of a figure is in the figure's own elements, and
// it listens on the document, so figures may be added or replaced and the script may run again.
(() => {
"use strict";
const installed = Symbol.for("report-builder.sketch");
if (document[installed]) return;
document[installed] = true;

{% include "sketch/functions.js" %}

{% include "sketch/view.js" %}

{% include "sketch/stepper.js" %}

{% include "sketch/walk.js" %}

{% include "sketch/curve.js" %}

{% include "sketch/page.js" %}
})();
