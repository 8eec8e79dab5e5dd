"""The words that the reader knows: names of months, and names that say what a column is for."""

import re
import unicodedata
from collections import defaultdict
from functools import lru_cache


def fold(text: str) -> str:
    """In lower case, without accents, and with single spaces."""
    text = " ".join(text.casefold().split())
    if text.isascii():
        return text
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", "".join(letters)).replace("–", "-").replace("ı", "i")


_CALENDARS = """
january february march april may june july august september october november december
januar februar märz april mai juni juli august september oktober november dezember
jänner feber mrz april mai juni juli august september oktober november dezember
janvier février mars avril mai juin juillet août septembre octobre novembre décembre
enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre
gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre
janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro
januari februari maart april mei juni juli augustus september oktober november december
januari februari mrt april maj juni juli augusti september oktober november desember
januar februar marts april maj juni juli august setiembre oktober november december
styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień
ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık
январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь
января февраля марта апреля мая июня июля августа сентября октября ноября декабря
"""


def _months() -> dict[str, int]:
    """Every name, and every shortening of it to three letters or more that has one meaning."""
    meanings = defaultdict(set)
    for i, name in enumerate(fold(_CALENDARS).split()):
        for length in range(3, len(name) + 1):
            meanings[name[:length]].add(i % 12 + 1)
    return {name: min(months) for name, months in meanings.items() if len(months) == 1}


MONTHS = _months()
WHOLE_YEAR = re.compile(
    r"(annual|yearly|year)( average| avg| total)?|ann|jahr(esdurchschnitt)?|annee|anno|an[ou]a?l?"
    r"|moyenne annuelle|media( annua| anual)?|average|avg"
)

_PREFIX = r"((observation|obs|time|ref|calendar|fiscal) ?)?"
_ROLES = {
    "year": _PREFIX + r"(years?|yrs?|jahr|annees?|anno|ano|jaar|yyyy|rok|год)",
    "month": _PREFIX + r"(months?|monat|mois|mes|mese|maand|месяц)",
    "quarter": _PREFIX + r"(quarters?|qtrs?|quartal|trimestre|kwartaal|kvartal|квартал)",
    "week": r"week|woche|semaine|semana|settimana",
    "day": _PREFIX + r"(days?|jour|dia|giorno)",
    "period": _PREFIX + r"(period[eo]?[sn]?|zeitraum)",
    "date": _PREFIX + r"(timestamp|date|datetime|datum|fecha|data|time|zeit|yyyymm|yyyymmdd)s?",
    "hour": r"hour|hr|stunde|heure|hora",
    "stamp": r".*(update|release|publi|realtime|vintage|mise a jour|download|revised).*|stand",
    "frequency": r"freq.*|frecuencia|time format",
    "flag": r"(.* )?(flags?|status|footnotes?)( .*)?|codes|.* q|obs (conf|com)",
    "value": r"obs value|value|valeur|valor|valore|wert",
    # A change in an "id" column starts another series. One in a "group" column may.
    "id": r"(country|geo|location|ref area|reference area|entity|iso ?3?c?|series|indicator"
    r"|variable|subject|measure|ticker|permno|gvkey|id|pays|pais|paese)( ?(name|code|id))?",
    "group": r"(state|region|firm|company|symbol|name|item|unit|sector|industry|currency|city"
    r"|land|territorio|group|panel|code|key)( ?(name|code|id))?",
    "attribute": r"decimals|unit mult(iplier)?|base per(iod)?|powercode|.* (code|id)",
    "counter": r"|t|t[mq]|[mq]date|n|i|no|obs|index|row|rownames|unnamed",
    "title": r"(series |subject )?(title|label|descript(ion|or))"
    r"|libelle|titel|titulo|descripcion de la serie",
}
_PATTERNS = {name: re.compile(pattern) for name, pattern in _ROLES.items()}


@lru_cache(maxsize=1024)
def role(name: str) -> str | None:
    """What a column of this name is for, if the name tells."""
    words = re.sub(r"[\W_]+", " ", fold(name[:200]).partition(":")[0]).strip()
    if name and not words:
        return None
    return next((role for role, pattern in _PATTERNS.items() if pattern.fullmatch(words)), None)


def is_date_name(name: str) -> bool:
    return role(name) in ("year", "month", "quarter", "week", "day", "period", "date")
