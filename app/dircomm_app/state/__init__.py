"""One visitor's work. Nothing here holds a Bokeh model or knows of a page."""
