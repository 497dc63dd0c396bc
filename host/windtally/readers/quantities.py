"""The words by which headings name each quantity, and the values that it can take."""

from collections.abc import Collection
from dataclasses import dataclass

from windtally.readers.columns import Column
from windtally.readers.units import SPEED_M_S, VOLUME_M3

_HIGH = "max|maxim[aeou][lm]?e?|maks.*|massim[ao]|mx|hi|high|highest|hoogste|макс.*|.*最大.*"
_LOW = "min|minim[aeou][lm]?e?|mn|lo|low|lowest|laagste|мин.*"
_NOT_A_VALUE = (
    "std|sd|stdev|stddev|dev|deviation|sigma|source|uncert|flags?|quality|qc|qf|code|attributes|err.*"
)
_EXTREME = f"{_HIGH}|{_LOW}"


@dataclass(frozen=True)
class Quantity:
    """A column fits if its heading has one of `words` or `units`, one of `also`, and none of `but_not`."""

    spoken: str
    words: str
    but_not: str
    units: Collection[str] = ()
    also: str = ".*"

    def mentions(self, column: Column) -> bool:
        """Whether the heading has one of its words or units, whatever else it says."""
        return column.says(self.words) or column.unit_among(self.units) is not None

    def fits(self, column: Column) -> bool:
        return (
            self.mentions(column)
            and column.says(self.also)
            and not column.says(f"{self.but_not}|{_NOT_A_VALUE}")
        )


# These name the wind itself. Any speed, and any column in a unit of speed, may be of something else.
WIND_WORDS = (
    "wind|wind(speed|spd|run|avg|mean|geschwindigkeit|snelheid|pulses|counts?)|(avg|mean)wind(speed)?|ws|"
    "wsavg|wspd?|wnd|wndspd?|awnd|anem|anemo|anemometer|viento|vent|vento|vind(hastighe[td])?|wiatru?|"
    "tuulen|ruzgar|angin|upepo|ветер|ветра|.*[风風]速.*|sknt"
)
_GUST = (
    ".*gusts?.*|gst|peak|rafales?|rachas?|rafagas?|raj|rajadas?|raffic(a|he)|(wind)?boe?e?n?|(wind)?spitzen?.*|"
    "(wind)?sto(ot|ten)|(vind)?kast|byvind|.*puuska.*|poryw.*|naraz.*|hamle.*|порыв.*|.*([阵陣]|瞬[间間]|极大).*|fx+"
)
_DIRECTION = (
    "dir.*|.*dir|.*direction|.*richtung|.*richting|.*riktning|.*retning|kierunek|rumbo|направление|.*[风風]向.*|"
    "wd|vane|deg|degrees|sector|bearing"
)
COMPONENTS = "u|v|[uv](grd|wnd|wind|as?|comp.*)|zonal|meridional|eastward|northward|component"
_OTHER_SPEEDS = (
    "rotor|pump|rpm|motor|engine|fan|shaft|wheel|blade|tip|generator|gps|vehicle|water|flow|current|river|"
    "stream|sound|friction|vertical|cross.*|head.*"
)
NO_SPEED = f"{_DIRECTION}|chill|ti|turbulence|height|{_NOT_A_VALUE}"  # though its heading speaks of wind
WIND = Quantity(
    "wind",
    f"{WIND_WORDS}|spd|speed|vitesse|velocidade?|ff",
    f"{_EXTREME}|{_GUST}|{_DIRECTION}|{COMPONENTS}|{_OTHER_SPEEDS}|.*(max|std)|ws(min|sd)|lull|chill|samp|"
    "samples|tx|ti|turbulence|height|power|energy|generation|capacity|pressure|stress|shear|temp.*|batt.*",
    units=set(SPEED_M_S) - {"cm/s"},
)
STROKES = Quantity(
    "strokes",
    "strokes?|(pump)?strokes?(count)?|golpes|emboladas|coups",
    f"{_EXTREME}|length|litres?|liters?|volume",
)
METER = Quantity(
    "water meter",
    "(water|flow)?meter|water|flow|volume|discharge|pumped|caudal|volumen|debit",
    f"{_EXTREME}|air|wind|anem.*|stroke|second|per|tank|depth|level|height|soil|"
    "temp.*|table|vapou?r|precip.*|rain|content|pressure|density|kg|g|ug|mg|conduct.*|ph|evap.*",
    units=VOLUME_M3,
)
DEPTH = Quantity(
    "depth",
    "depth|dtw|profundidade?|profondeur",
    f"{_EXTREME}|snow|.*precip.*|rain|soil|optical|tank|sensor|temp.*",
)
LEVEL = Quantity("water level", "level|height|drawdown|pressure", _EXTREME)
BATTERY = Quantity("battery", "batt?(min)?|battery|v?battv?|vbat", "temp.*|max")

_TEMPERATURE = (
    "t|ta|tc|temp|tempc|tempf|(luft)?temperatuu?re?a?|airtc?|airtemp|tair|tavg|tmean|bulb|drybulb|tmpc|tmpf"
)
_DEW = "dew|dewpoint|dewpt|orvalho|rocio|rosee|taupunkt.*"
_NOT_THE_AIR = (
    f"{_DEW}|dew.*|soil|solo|suelo|sol|water|ground|skin|earth|surface|frost|wet|umido|apparent|feels|chill|"
    "heat|index|in|inside|indoor|panel|logger|cpu|p|cr|cm|chp|module|cell|range"
)
_HUMIDITY = (
    "rh|rhum|relh|hum|relativehumidity|humidity|humedad|humidite|umi|umidade|(luft)?feuchte|rhmean|rhavg"
)
_NOT_RELATIVE = "specific|absolute|soil|in|inside|indoor"
TEMPERATURE = Quantity("temperature", _TEMPERATURE, f"{_EXTREME}|{_NOT_THE_AIR}")
HIGHEST_TEMPERATURE = Quantity(
    "highest temperature", f"{_TEMPERATURE}|tmax|tx|maxt", _NOT_THE_AIR, also=f"{_HIGH}|tmax|tx|maxt"
)
LOWEST_TEMPERATURE = Quantity(
    "lowest temperature", f"{_TEMPERATURE}|tmin|tn|mint", _NOT_THE_AIR, also=f"{_LOW}|tmin|tn|mint"
)
DEW_POINT = Quantity("dew point", f"{_DEW}|tdew|td|dwpc|dwpf", f"{_EXTREME}|in|inside")
HUMIDITY = Quantity("humidity", _HUMIDITY, f"{_EXTREME}|{_NOT_RELATIVE}")
HIGHEST_HUMIDITY = Quantity("highest humidity", f"{_HUMIDITY}|rhmax", _NOT_RELATIVE, also=f"{_HIGH}|rhmax")
LOWEST_HUMIDITY = Quantity("lowest humidity", f"{_HUMIDITY}|rhmin", _NOT_RELATIVE, also=f"{_LOW}|rhmin")
SOLAR = Quantity(
    "solar radiation",
    "solar|srad|rs|slr|ghi|global|shortwave|radiation|radiacao|radiacion|rayonnement|globalstrahlung|irradiance|insolation",
    f"{_EXTREME}|direct|diffuse|net|longwave|illum|uv|violet|index|clear|tilted|terrestrial|energy|zenith|angle",
)
SUNSHINE = Quantity("sunshine", "sun|sunshine|sunhours|ssh|insolacao", f"{_HIGH}|rise|set")
RAIN = Quantity(
    "rain",
    "(daily|hourly|total)?rain(fall|rate)?|precip|precipitations?|precipitacao|precipitacion|prcp|prec|ppt|"
    "lluvia|pluie|chuva|niederschlag.*|neerslag|pioggia",
    f"{_EXTREME}|probability|hours|days|dias|duration|type",
)
PAN = Quantity("pan evaporation", "pan|epan", f"{_EXTREME}|coefficient|temp.*|eto")
# A bare "ET" may be that of a crop, or of alfalfa, which is a fifth more than that of grass.
ETO = Quantity("ETo", "eto|etos|etref|refet", f"{_EXTREME}|pe|rain")
SPELT_ETO = Quantity("ETo", "et|evapotranspiration", f"{ETO.but_not}|alfalfa|tall|etr", also="ref|reference")
PUMPED = Quantity("water pumped", "pumped", f"{_EXTREME}|hours|days")

QUANTITIES = (
    WIND, STROKES, METER, DEPTH, BATTERY, TEMPERATURE, HIGHEST_TEMPERATURE, LOWEST_TEMPERATURE, DEW_POINT,
    HUMIDITY, HIGHEST_HUMIDITY, LOWEST_HUMIDITY, SOLAR, SUNSHINE, RAIN, PAN, ETO, PUMPED, LEVEL,
)  # fmt: skip
