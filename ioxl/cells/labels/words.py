"""What offices call the lines of a table. These are hints: structure and identities decide wherever they can."""

import re
import unicodedata
from functools import cached_property, lru_cache

from ioxl.cells.labels.axis import Label

_CYRILLIC_IN_CODES = str.maketrans("АВЕКМНОРСТХаеорсх", "ABEKMHOPCTXaeopcx")


@lru_cache(maxsize=1 << 16)
def plain(text: str) -> str:
    """Lower case, no accents, and single spaces for punctuation."""
    if not text.isascii():
        if len(text) < 12 and any(map(str.isdigit, text)):
            text = text.translate(_CYRILLIC_IN_CODES)
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.sub(r"[\W_]+", " ", text.casefold()).strip()


class Words:
    """A pattern that the whole of a code or name must fit, after ``plain``."""

    def __init__(self, *patterns: str) -> None:
        self.patterns = patterns
        self._fits = lru_cache(1 << 14)(lambda text: bool(text and self._regex.fullmatch(plain(text[:200]))))

    @cached_property
    def _regex(self) -> re.Pattern[str]:  # compiled on first use: most calls need few, and all would slow the start
        return re.compile(unicodedata.normalize("NFKD", "|".join(f"(?:{pattern})" for pattern in self.patterns)))

    def __call__(self, label: Label | str) -> bool:
        if isinstance(label, str):
            return self._fits(label)
        if len(label.parts) > 1 and len(label.cells) == 1 and not label.name:
            # Under sectors that have only codes, a cell such as "D1: Wages" keeps its own code among its parts.
            return self._fits(label.code) or self._fits(label.parts[1])
        return self._fits(label.code) or self._fits(label.name)

    def __or__(self, other: "Words") -> "Words":
        return Words(*self.patterns, *other.patterns)


_TOTAL = (
    "(?:sub ?|grand )?totals?|totale|totaal|totalt|totaux|sum|summe|summa|suma|soma|somme|insgesamt|gesamt|zusammen|"
    "ukupno|celkem|spolu|razem|ogolem|skupaj|kokku|yhteensa|osszesen|i alt|toplam|jumlah|итого|всего|усього|общо|"
    "συνολο|合计|合計|总计|計|합계"
)
JUST_TOTAL = Words(f"(?:cpa |nace )?(?:{_TOTAL})")
TOTAL = Words(f"(?:cpa |nace )?(?:{_TOTAL})(?: .*)?", f".* (?:{_TOTAL})", "tot ca|tfinu|supbp|suppp|ts [bp]p")
OF_WHICH = Words(
    "(?:.* )?(?:of which|thereof|darunter|davon|dont|di cui|de los cuales|dos quais|waarvan|varav|heraf|hvorav|"
    "w tym|z toho|od toga|в том числе|в т ч|из них)(?: .*)?",
    "memo(?:randum)?(?: .*)?",
)
_OF_THEM = Words(".* (?:thereof|из них)")
OUTPUT = Words(
    "p ?1|tout|go|total production|production totale|gross production|production value|value of production",
    "(?:total |gross |industry |domestic |sector |sectoral )*outputs?(?: total)?(?: x)?"
    "(?: (?:at|in|of|by|bp|basic|million|thousand|billion)(?: .*)?)?",
    "produktionswert.*|(?:total |valor (?:bruto )?d[ae](?: la)? )?produ(?:cao|ccion)(?: (?:total|bruta|a pre.*))?",
    "(?:production|produzione|productie|produktion|produkcja globalna|produkce|proizvodnja|tuotos)"
    r"(?: (?:aux?|ai|tegen|til|till|zu|w|v|u|bp|perus\w*)(?: .*)?)?",
    "(?:валовои )?выпуск(?: .*)?|总产出|国内生産額|총산출.*",
)
_IMPORT = (
    r"imp|import?|imports|imported|importe|importa(?:tions?|cao|coes|cion|ciones|zioni|do|dos)|einfuhr\w*|invoer|uvoz|"
    r"dovoz|tuonti|ithalat|behozatal|importuri|importas|nhap khau|εισαγωγεσ|[иі]мпорт\w*|увоз|внос|الواردات|"
    "进口|輸入|수입"
)
IMPORTS = Words(f"(?:.* )?(?:{_IMPORT})(?: .*)?", "p ?7(?: .*)?|impo")
DOMESTIC = Words(
    r"(?:.* )?(?:dom|domestic\w*|national|nacional\w*|interieure?s?|inland\w*|domac\w*|отечеств\w*)(?: .*)?"
)
VALUE_ADDED = Words(
    "b ?1 ?g|gva|va|valu",
    "(?:total |gross )*value added(?: .*)?|(?:brutto)?wertschopfung.*|valeur ajoutee.*|valore aggiunto.*",
    "valor (?:adicionado|anadido|agregado|acrescentado).*|(?:валовая )?добавленная стоимость.*",
    "(?:bruto )?toegevoegde.*",
)
WAGES = Words(
    "d ?1|coe|labr|compensation(?: of employees.*)?|employee compensation|labou?r(?: (?:income|compensation|costs?))?",
    "wages?(?: and salaries)?|remunera(?:coes|tions?|cion|ciones)(?: .*)?|arbeitnehmerentgelt.*|оплата труда.*",
    "redditi da lavoro dipendente|beloning van werknemers",
)
TAXES = Words(
    "d ?2[19].*|txs .*|vat",
    "(?:other |net |total |product |production |indirect )*tax(?:es)?(?: (?:less|net|on|minus|and|paid)(?: .*)?)?",
    "(?:outros |otros |autres |другие |чистые )?(?:impostos|impuestos|impots|imposte|налоги)(?: .*)?",
    r"\w*steuern(?: .*)?",
)
SURPLUS = Words("b ?[23] ?[gna].*|gos(?: .*)?|(?:.* )?operating surplus.*|profits?|(?:other )?primary inputs?")
HOUSEHOLDS = Words(
    "p ?3 ?s ?14|hfce|households?|(?:household|private|personal)s?(?: final)? consumption.*|haushalte|menages|hogares",
    "final consumption(?: expenditures?)? (?:by|of) households|consumo d[ae]s? (?:familias|los hogares)",
    "(?:konsumausgaben )?private[rn]? haushalte.*|расходы домашних хозяиств.*",
)
GOVERNMENT = Words(
    r"p ?3[12]? ?s ?1[35]|ggfc|npish\w*|(?:central |local |general )?government(?: (?:final )?consumption.*)?",
    "final consumption(?: expenditures?)? (?:by|of) (?:general )?(?:government|non profit|npish).*",
    r"consumo d(?:o governo|as isfl\w*)",
)
CAPITAL = Words(
    "p ?5[123]?[gm]?|gfcf|invnt|valuables|investments?|(?:changes? in )?(?:private )?(?:inventories|stocks)",
    "(?:gross )?(?:fixed )?capital formation|formacao bruta.*|variacao de estoque.*|acquisitions less disposals.*",
)
EXPORTS = Words(
    r"p ?6[12]?(?: ?[a-z]\w*)?|expo|cons nonres|non resident households",
    r"(?:.* )?(?:exports?|exporta(?:tions?|cao|coes|cion|ciones)|exporte|ausfuhr\w*|экспорт)(?: .*)?",
)
FINAL_DEMAND = Words(
    "fd|(?:other )?final (?:demand|uses?|consumption)(?: .*)?|consumption|demanda final|p ?3(?: ?s ?1)?"
)
JOBS = Words("jobs|employment|employees|persons employed|fte|hours worked|fator trabalho.*")
INTERMEDIATE = Words(r"(?:.* )?(?:interm\w*|vorleistung\w*|промежуточн\w*)(?: .*)?", "p ?2(?:pp| adj)?|tot ca")
CODE_HEADING = Words(
    r"(?:\w+ )?(?:codes?|codigo|codice|kod|код|коды|iocode)(?: \D*)?",
    r"(?:sic|nace|cpa|isic)(?: (?:rev ?\d.*|(?:19|20)\d\d))?|no|nr|nono|id|number|row|year",
)
NAME_HEADING = Words("sectors?|industry|industries|products?|names?")  # or a sector's own name
STUB_HEADING = CODE_HEADING | NAME_HEADING

EARNED = VALUE_ADDED | WAGES | SURPLUS
PRIMARY = EARNED | TAXES | IMPORTS
# Lines that are not sectors. A few of these words could also name one, so they count only beside other evidence.
ACCOUNT = OUTPUT | VALUE_ADDED | SURPLUS | FINAL_DEMAND | Words("imports?|exports?|net exports|(?:net )?taxes|wages")
MAYBE_ACCOUNT = ACCOUNT | IMPORTS | WAGES | TAXES | HOUSEHOLDS | GOVERNMENT | CAPITAL | EXPORTS | JOBS


def is_total(label: Label) -> bool:
    return label.code == "_T" or TOTAL(label)


def is_part(label: Label) -> bool:
    """Whether a line says that it is a part of another. "Housing (of which rents)" and "Parts thereof" do not."""
    says_so = OF_WHICH(label.name) and not _OF_THEM(label.name)
    return says_so and "(" not in label.name.casefold().partition("of which")[0]


def is_account(label: Label, words: Words = ACCOUNT) -> bool:
    """Judged by the name where there is one: P1 and D1 are also fine codes for sectors."""
    text = label.name or label.code
    return not re.fullmatch(r"[A-Za-z]{1,2}\d*", text) and words(text)


def is_note(text: str) -> bool:
    """Whether a text is a footnote: it says so, starts with a footnote's mark, or is a sentence."""
    return bool(_NOTE.match(text))


_NOTE = re.compile(
    r"(?i)(?:sources?|notes?|n\.?b\.?|quelle|fonte|fuente)\b\s*\d?\s*[:.]|[*†¹²³]|\(?\w\)\s|\[\w+\]\s|(?:\S+\s){2,}\S*\w{3}\.$"
)
