"""Standard MIDI files: `reader.read` and `writer.write`."""

import struct

HEADER = struct.Struct(">4sIHHH")
SYSEX = 0xF0
LARGEST_NUMBER = 0x0FFFFFFF
