"""The parts of the screen. `NAME.py` says what to show; `NAME.js` and `NAME.css` draw it."""
