"""What a channel remembers: controllers, parameters, pitch bend and pressure."""

from typing import TypeAlias

from runtime_lib.timeline import EventKind

Change: TypeAlias = tuple[EventKind, tuple[int, ...]]
# The controller that selects a parameter's family, and the two halves of its number.
_Parameter: TypeAlias = tuple[int, int, int]

BANK, LOW_BANK = 0, 32
SUSTAIN = 64
PEDAL_DOWN = 64  # the least value at which a pedal acts
ALL_SOUND_OFF = 120  # which not even the pedal withstands
ENDING_NOTES = frozenset((ALL_SOUND_OFF, *range(123, 128)))
FULL_BEND = 8192

_VOLUME, _EXPRESSION = 7, 11
_HOLDING_PEDALS = (SUSTAIN, 66)
_DATA_ENTRY = (6, 38)
_REGISTERED, _UNREGISTERED = 101, 99  # the controller below each takes the low half
_RESET = 121
_CLEARED_BY_RESET = (1, 11, 64, 65, 66, 67)
_MOMENTARY = frozenset((84, 88, 96, 97, *range(120, 128)))
# Volume, balance, pan, expression, reverb and the sound controllers. The rest start at 0.
_DEFAULTS = {7: 100, 8: 64, 10: 64, 11: 127, 91: 40} | dict.fromkeys(range(70, 80), 64)

_NO_PARAMETER = (_REGISTERED, 127, 127)
_BEND_RANGE = (_REGISTERED, 0, 0)
_MODULATION_RANGE = (_REGISTERED, 0, 5)
_PARAMETER_DEFAULTS = {_BEND_RANGE: (2, 0), _MODULATION_RANGE: (0, 64)}
_CENTRE = (64, 0)


class Controls:
    """The state of a channel. A new one is as General MIDI starts."""

    def __init__(self) -> None:
        self._values: dict[int, int] = {}
        self._parameters: dict[_Parameter, tuple[int, int]] = {}
        self._selected = _NO_PARAMETER
        self._bend = 0
        self._pressure = 0

    @property
    def is_pedalled(self) -> bool:
        return any(self._value(pedal) >= PEDAL_DOWN for pedal in _HOLDING_PEDALS)

    @property
    def is_sustained(self) -> bool:
        return self._value(SUSTAIN) >= PEDAL_DOWN

    @property
    def level(self) -> float:
        """Its volume and expression together, where 1 is as it starts."""
        volume = self._value(_VOLUME) / _DEFAULTS[_VOLUME]
        return volume * self._value(_EXPRESSION) / _DEFAULTS[_EXPRESSION]

    @property
    def semitones(self) -> float:
        """How far it is bent."""
        whole, cents = self._entry(_BEND_RANGE)
        return self._bend / FULL_BEND * (whole + cents / 100)

    def apply(self, kind: EventKind, data: tuple[int, ...]) -> None:
        if kind == "control":
            self._set(*data)
        elif kind == "bend":
            self._bend = data[0]
        elif kind == "pressure" and len(data) == 1:
            self._pressure = data[0]

    def detuned(self, bend: int) -> "Controls":
        """A copy that holds `bend`, over the usual two semitones each way."""
        twin = self._copy()
        twin._bend = bend
        twin._parameters.pop(_BEND_RANGE, None)
        return twin

    def without_pedals(self) -> "Controls":
        twin = self._copy()
        for pedal in _HOLDING_PEDALS:
            if self._value(pedal) >= PEDAL_DOWN:
                twin._values[pedal] = 0
        return twin

    def changes_to(self, target: "Controls") -> list[Change]:
        """What a channel in this state must be sent to be in that of `target`."""
        differing = dict(self._values.items() ^ target._values.items())
        settings = [
            (controller, target._value(controller))
            for controller in sorted(differing)
            if self._value(controller) != target._value(controller)
        ]
        selected = self._selected
        for parameter in sorted(self._parameters.keys() | target._parameters.keys()):
            if self._entry(parameter) != target._entry(parameter):
                selected = parameter
                settings += _selecting(parameter)
                settings += zip(_DATA_ENTRY, target._entry(parameter), strict=True)
        if selected != target._selected:
            settings += _selecting(target._selected)
        changes: list[Change] = [("control", setting) for setting in settings]
        if self._bend != target._bend:
            changes.append(("bend", (target._bend,)))
        if self._pressure != target._pressure:
            changes.append(("pressure", (target._pressure,)))
        return changes

    def restatement(self) -> list[Change]:
        """Changes that bring a new channel to this state: always at least one."""
        return Controls().changes_to(self) or [("bend", (0,))]

    def _set(self, controller: int, value: int) -> None:
        _, high, low = self._selected
        if controller in (_REGISTERED, _UNREGISTERED):
            self._selected = (controller, value, low)
        elif controller + 1 in (_REGISTERED, _UNREGISTERED):
            self._selected = (controller + 1, high, value)
        elif controller in _DATA_ENTRY:
            if self._selected != _NO_PARAMETER:
                coarse, _ = self._entry(self._selected)
                entry = (value, 0) if controller == _DATA_ENTRY[0] else (coarse, value)
                self._parameters[self._selected] = entry
        elif controller == _RESET:
            for cleared in _CLEARED_BY_RESET:
                self._values.pop(cleared, None)
            self._selected, self._bend, self._pressure = _NO_PARAMETER, 0, 0
        elif controller not in _MOMENTARY:
            self._values[controller] = value

    def _value(self, controller: int) -> int:
        return self._values.get(controller, _DEFAULTS.get(controller, 0))

    def _entry(self, parameter: _Parameter) -> tuple[int, int]:
        default = _PARAMETER_DEFAULTS.get(parameter, _CENTRE)
        return self._parameters.get(parameter, default)

    def _copy(self) -> "Controls":
        twin = Controls()
        twin._values, twin._parameters = dict(self._values), dict(self._parameters)
        twin._selected = self._selected
        twin._bend, twin._pressure = self._bend, self._pressure
        return twin


def _selecting(parameter: _Parameter) -> list[tuple[int, int]]:
    family, high, low = parameter
    return [(family, high), (family - 1, low)]
