"""What each language has, how it is written, and what it prints."""

from random_programs.languages import beats, beethoven, cflat, sickbeets

LANGUAGES = {
    module.LANGUAGE.name: module.LANGUAGE
    for module in (beats, sickbeets, beethoven, cflat)
}
