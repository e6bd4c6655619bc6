"""Ids that a spreadsheet or another export has written differently, such as 101 for 00101."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection


def is_same_id(first: str, second: str) -> bool:
    """One name at two domains may well be two people."""
    domains = {student_id.casefold().partition("@")[2] for student_id in (first, second)}
    return _core(first) == _core(second) and len(domains - {""}) <= 1


def respelt(arriving: Collection[str], leaving: Collection[str]) -> dict[str, str]:
    """The leaving id that each arriving one stands for, where neither could be paired with another."""
    by_core = defaultdict(list)
    for old in leaving:
        by_core[_core(old)].append(old)
    pairs = [(new, old) for new in arriving for old in by_core[_core(new)] if is_same_id(new, old)]
    uses = Counter(student_id for pair in pairs for student_id in set(pair))
    return {new: old for new, old in pairs if uses[new] == uses[old] == 1}


def _core(student_id: str) -> str:
    bare = student_id.casefold().lstrip("#'").partition("@")[0] or student_id
    number = re.fullmatch(r"0*(\d+)(\.0)?", bare)
    return number[1] if number else bare
