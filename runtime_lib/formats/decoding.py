"""Text from files that do not say how it is encoded, or that say so wrongly.

A title or a lyric is too short for the usual detectors, which need a paragraph. Here
each encoding is scored by how likely its reading is, in bits, from how common each
character is in the languages that use it.
"""

import codecs
import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from runtime_lib.errors import MusicError

_SAMPLE = 4096
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_RARE = 24  # the bits of a character that no table has
# Of the 2,350 syllables in its code page, Korean keeps almost wholly to these.
_HANGUL = (
    "가각간갈감갑강같개거걱건걸검것게겠겨격견결경계고곡곤골곰곳공과관광괜교구국군굴궁권귀규그극근글금기긴"
    "길김깊까깨께꼬꼭꽃꾸꿈끝끼나난날남났낮내냐너널넘네녀녁년념녕노녹논놀농높놓누눈느는늘능늦니닌님다단달"
    "담답당대더던덕데도독돌동돼되된될두둘뒤드득든들듯등디따땅때떠떤떻또뚜뜨뜻라락란랄람랑래랙램량러런럼럽"
    "렇레렛려력련렬렴령례로록론롬롭롯료루류르른를름리린릴림립링마막만많말맑맘망맞매머먹먼멀메멜며면명모목"
    "몰몸못무문물뭐미민믿밀바박밖반받발밝밤밥방밭배백버번벌범법베벽변별병보복본볼봄봉봐부북분불붉브블비빈빛"
    "빠뻐쁘쁜사산살삶삼상새색생서석선설섬성세센셔션소속손솔송쇼수숙순술숨쉬스슬슴습승시식신실싫심십싶써쓰"
    "씨아악안앉않알암앞애야약얀양어억언얼엄업없었에엔여역연열염였영옆예옛오옥온올옹와완왔왕왜외요욕용우운"
    "울움웃워원월웠위유육윤율으은을음의이익인일잃임입있잊잎자작잔잖잘잠잡장재저적전절젊점접정제져졌조족존"
    "좀종좋죠주죽준줄중줘즈즐즘증지직진질집짓징짜째쪽찌차착찬참창찾채책처천철첫청체첼쳐초촌최추축출춘춤충"
    "츠치친칠침카커컬케코콘쿠크큰클키타탄탈탕태터턴테텐토톤통투트특티틴팀파판팔팝패퍼페펫편평포폭표푸풀품"
    "풍프플피픈필하학한할함합항해햇했행향허험헤혀현협형혜호혼홀홍화확환활황회효후훈휘흐흔흘흥희흰히힘"
)


class _Script(NamedTuple):
    """An encoding, with the bits that it costs to suppose it and its characters.

    `characters` prices those that match a pattern. `codes` prices those whose bytes lie
    in a range, since these standards put their everyday characters together. `oddity`
    finds what a misreading has and real text has not.
    """

    encoding: str
    bits: float
    characters: dict[str, float]
    codes: dict[tuple[int, int], float]
    oddity: str


_PUNCTUATION = {"[\u3000-\u301f\uff01-\uff5e・…‘’“”★☆♪]": 11.0}
_WITHIN_A_WORD = r"(?<=[a-z])[^\0-~]|[^\0-~](?=[a-z])|(?<=[A-Z])[^\0-~](?![^\0-~])"
_JAPANESE = {"[ぁ-んァ-ヶー]": 8.0, "[Ⅰ-Ⅹ①-⑳々]": 13.0, **_PUNCTUATION}
_SCRIPTS = (
    _Script(
        "cp1252",
        0,
        {"[à-öø-üß©’]": 5, "[À-ÖØ-Ü¡¿«»°®´‘“”–—…œšžŠŽýþÿºª·½\xa0]": 8, "[^\ufffd]": 13},
        {},
        r"(?<=[^\0-~]{2})[^\0-~]|(?<![A-Za-z])[À-ÿ](?=[^\0-~])|(?<=[a-zß-ÿ])[À-Þ]"
        r"|(?<=[A-Za-z])[¡-©«¿]|(?<![A-Za-z\d.])[ªº]",
    ),
    _Script(
        "cp1251",
        4,
        {"[оеаинтсрвл]": 4, "[а-яё]": 6, "[А-ЯЁіїє«»№©–—…]": 7},
        {},
        r"(?<=[A-Za-z])[А-я]|[А-я](?=[A-Za-z])|(?<=[а-я])[А-Я]|(?<=[А-Я]{2})[а-я]"
        r"|\b[ЬЪЫьъ]|[»№](?=[А-яЁ])|(?<=[А-я])[«№]",
    ),
    _Script(
        "cp932",
        3,
        {**_JAPANESE, "[ﾞﾟ]": 0, "[ｦ-ﾝ]": 7.5},
        {(0x889F, 0x9872): 12.5, (0x989F, 0xEAA4): 19},
        _WITHIN_A_WORD + "|(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ",
    ),
    _Script("gbk", 3, _PUNCTUATION, {(0xB0A1, 0xD7F9): 12}, _WITHIN_A_WORD),
    _Script("cp950", 4, _PUNCTUATION, {(0xA440, 0xC67E): 12.5}, _WITHIN_A_WORD),
    _Script(
        "cp949",
        4,
        {f"[{_HANGUL}]": 9.5, **_PUNCTUATION},
        {(0xB0A1, 0xC8FE): 17},
        _WITHIN_A_WORD,
    ),
    _Script("euc_jp", 7, _JAPANESE, {(0xB0A1, 0xCFD3): 12.5}, _WITHIN_A_WORD),
)
_ODDITY = 8


def document(data: bytes, encoding: str | None, declaration: str) -> str:
    """A whole text file, with plain line ends. `declaration` finds an encoding's name."""
    encoding = encoding or _evident_encoding(data, declaration)
    try:
        text = data.decode(
            encoding or guess_encoding(data.splitlines()),
            "strict" if encoding else "replace",
        )
    except UnicodeError as error:
        raise MusicError(
            f"its text is not valid {encoding}",
            help="save it again as UTF-8, or name its real encoding",
        ) from error
    # Files that were joined together keep each one's mark, and DOS ends one with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    return re.sub("\r+\n|[\r\x85\u2028]", "\n", text)


def guess_encoding(texts: Iterable[bytes]) -> str:
    """The likeliest code page of those texts that are not UTF-8, judged together."""
    foreign = [text for text in dict.fromkeys(texts) if not is_in("utf-8", text)]
    sample = b" ".join(foreign)[:_SAMPLE]
    return min(_SCRIPTS, key=lambda script: _bits(script, sample)).encoding


def is_in(encoding: str, data: bytes) -> bool:
    try:
        data.decode(encoding)
    except (UnicodeError, LookupError):
        return False
    return True


def _evident_encoding(data: bytes, declaration: str) -> str | None:
    """A declaration counts last, since an editor leaves it behind when it recodes."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if data[:4].count(0) == 2 and data[:1] != data[1:2]:
        return "utf-16-le" if data[0] else "utf-16-be"
    if is_in("utf-8", data):
        return "utf-8"
    named = re.search(declaration, data[:_SAMPLE].decode("latin-1"))
    if not named or named[1].lower().startswith("utf") or not is_in(named[1], data):
        return None
    # What Windows calls Latin-1 has its quotation marks and dashes too.
    is_latin = codecs.lookup(named[1]).name == "iso8859-1" and is_in("cp1252", data)
    return "cp1252" if is_latin else named[1]


def _bits(script: _Script, sample: bytes) -> float:
    text = sample.decode(script.encoding, errors="replace")
    foreign = Counter(character for character in text if not character.isascii())
    # A second byte may look like a letter, and a reading that leaves it one pays for it.
    letters = 5 * (len(text) - foreign.total())
    characters = sum(_cost(script, each) * count for each, count in foreign.items())
    oddities = _ODDITY * len(re.findall(script.oddity, text))
    return script.bits + letters + characters + oddities


def _cost(script: _Script, character: str) -> float:
    for pattern, bits in script.characters.items():
        if re.match(pattern, character):
            return bits
    code = int.from_bytes(character.encode(script.encoding, errors="ignore"))
    is_extension = script.encoding in ("gbk", "cp949") and code & 0xFF < 0xA1
    for (first, last), bits in script.codes.items():
        if first <= code <= last and not is_extension:
            return bits
    return _RARE if code else 2 * _RARE
