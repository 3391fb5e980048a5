"""One thread at a time works in the engines.

Pipelines share compiled grammars, and those remember what they have worked out. The engines hold Python's
global interpreter lock anyway, so taking turns costs threads no speed. A turn is one batch of sentences.
"""

from __future__ import annotations

import os
from threading import RLock

ENGINES = RLock()

if hasattr(os, "register_at_fork"):
    # A worker that was forked in the middle of another thread's turn would wait for ever.
    os.register_at_fork(
        before=ENGINES.acquire, after_in_parent=ENGINES.release, after_in_child=ENGINES.release
    )
