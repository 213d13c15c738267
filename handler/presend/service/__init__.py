"""One check with its recording and counts, and the wiring from settings. It knows no HTTP."""
