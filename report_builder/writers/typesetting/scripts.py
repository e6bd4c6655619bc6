"""Scripts beside a base, and limits and accents above and below it."""

from report_builder.writers.typesetting.boxes import Box, Style
from report_builder.writers.typesetting.font import measure


def beside(base: Box, below: Box | None, above: Box | None, style: Style, is_letter: bool, is_large: bool) -> Box:
    """A letter's scripts do not move with its height. A large operator's width includes its slant."""
    drop = rise = 0.0
    if below:
        hanging = 0 if is_letter else base.depth + measure("SUBSCRIPT_BASELINE_DROP_MIN", style)
        drop = max(measure("SUBSCRIPT_SHIFT_DOWN", style), below.height - measure("SUBSCRIPT_TOP_MAX", style), hanging)
    if above:
        hanging = 0 if is_letter else base.height - measure("SUPERSCRIPT_BASELINE_DROP_MAX", style)
        usual = measure("SUPERSCRIPT_SHIFT_UP", style)
        rise = max(usual, above.depth + measure("SUPERSCRIPT_BOTTOM_MIN", style), hanging)
    if below and above:
        lacking = max(measure("SUB_SUPERSCRIPT_GAP_MIN", style) - (rise - above.depth + drop - below.height), 0)
        headroom = max(measure("SUPERSCRIPT_BOTTOM_MAX_WITH_SUBSCRIPT", style) - (rise - above.depth), 0)
        rise += min(lacking, headroom)
        drop += lacking - min(lacking, headroom)

    box = Box()
    box.put(base, 0)
    if below:
        box.put(below, base.width - (base.slant if is_large else 0), -drop)
    if above:
        box.put(above, base.width + (0 if is_large else base.slant), rise)
    box.width += measure("SPACE_AFTER_SCRIPT", style)
    return box


def limits(base: Box, below: Box | None, above: Box | None, style: Style, is_large: bool) -> Box:
    width = max(part.width for part in (base, below, above) if part)
    lean = base.slant / 2 if is_large else 0
    box = Box(width)
    box.put(base, (width - base.width) / 2)
    if below:
        least = measure("LOWER_LIMIT_BASELINE_DROP_MIN", style) if is_large else 0
        drop = max(measure("LOWER_LIMIT_GAP_MIN", style) + below.height, least)
        box.put(below, max((width - below.width) / 2 - lean, 0), -base.depth - drop)
    if above:
        least = measure("UPPER_LIMIT_BASELINE_RISE_MIN", style) if is_large else 0
        rise = max(measure("UPPER_LIMIT_GAP_MIN", style) + above.depth, least)
        box.put(above, (width - above.width) / 2 + lean, base.height + rise)
    return box


def accented(base: Box, sign: Box, style: Style, is_below: bool) -> Box:
    """The base keeps its width, so that a script after it stays close."""
    box = Box(slant=base.slant)
    box.put(base, 0)
    gap = measure("OVERBAR_RULE_THICKNESS", style)
    if is_below:
        box.put(sign, (base.width - sign.width) / 2, -base.depth - gap - sign.height)
    else:
        box.accent_at = base.width / 2 if base.accent_at is None else base.accent_at
        clear_of = max(base.height, measure("ACCENT_BASE_HEIGHT", style))
        box.put(sign, box.accent_at - sign.width / 2, clear_of + gap + sign.depth)
    box.width = base.width
    return box
