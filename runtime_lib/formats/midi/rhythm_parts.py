"""Which channels of a port play drums: the tenth, unless GS, XG or GM 2 says otherwise."""

from runtime_lib.instruments import DRUM_CHANNEL

# How system-exclusive messages begin, without their second byte (a device).
_GM_RESET = bytes.fromhex("7e 09")
_GS_RESETS = (bytes.fromhex("41 42 12 40 00 7f"), bytes.fromhex("41 42 12 00 00 7f"))
_XG_RESETS = (bytes.fromhex("43 4c 00 00 7e"), bytes.fromhex("43 4c 00 00 7f"))
_GS_PART, _GS_USE_FOR_RHYTHM = bytes.fromhex("41 42 12 40"), 0x15
_XG_PART, _XG_PART_MODE = bytes.fromhex("43 4c 08"), 0x07
# GS numbers its parts from the drums.
_GS_CHANNELS = dict(enumerate((DRUM_CHANNEL, *range(9), *range(10, 16)), start=0x10))

_GM2_DRUMS, _GM2_MELODY = 120, 121
_XG_KITS = (126, 127)  # in GS, these banks hold the melodic sounds of older modules


class RhythmParts:
    """Must be told of messages in the order of play."""

    def __init__(self) -> None:
        self._reset(is_gs=False)

    def plays_drums(self, channel: int) -> bool:
        bank = self._banks.get(channel)
        if bank in (_GM2_DRUMS, _GM2_MELODY):
            return bank == _GM2_DRUMS
        return self.is_set_aside(channel) or (bank in _XG_KITS and not self._is_gs)

    def is_set_aside(self, channel: int) -> bool:
        """Whether it plays drums even in the usual bank."""
        return channel in self._set_aside

    def select_bank(self, channel: int, bank: int) -> None:
        self._banks[channel] = bank

    def receive(self, sysex: bytes) -> None:
        body = _without_device(sysex)
        if is_reset(sysex):
            self._reset(is_gs=body.startswith(_GS_RESETS))
        elif body.startswith(_GS_PART) and len(body) >= 7:
            part, parameter, value = body[4:7]
            if parameter == _GS_USE_FOR_RHYTHM and part in _GS_CHANNELS:
                self._set_mode(_GS_CHANNELS[part], value)
        elif body.startswith(_XG_PART) and len(body) >= 6:
            part, parameter, value = body[3:6]
            if parameter == _XG_PART_MODE:
                self._set_mode(part, value)

    def _reset(self, is_gs: bool) -> None:
        self._is_gs = is_gs
        self._set_aside = {DRUM_CHANNEL}
        self._banks: dict[int, int] = {}

    def _set_mode(self, channel: int, drum_map: int) -> None:
        if drum_map:
            self._set_aside.add(channel)
        else:
            self._set_aside.discard(channel)


def is_reset(sysex: bytes) -> bool:
    return _without_device(sysex).startswith((_GM_RESET, *_GS_RESETS, *_XG_RESETS))


def _without_device(sysex: bytes) -> bytes:
    return sysex[:1] + sysex[2:]
