"""From a layout, through MEI and verovio, to SVG."""
