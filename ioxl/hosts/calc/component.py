"""The add-in, as LibreOffice's own Python runs it: each call is handed to a worker in ioxl's interpreter.

This file is copied into ioxl.oxt beside settings.json. It is never imported from the package.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import unohelper
from com.sun.star.lang import Locale, XLocalizable, XServiceInfo, XServiceName
from ioxl_calc.link import the_worker
from org.ioxl import XFunctions

HERE = Path(__file__).parent
SETTINGS = json.loads((HERE / "settings.json").read_text(encoding="utf-8"))
SERVICE = SETTINGS["service"]
SERVICES = (SERVICE, "com.sun.star.sheet.AddIn")
WORKER = the_worker(*SETTINGS["command"])


class Functions(unohelper.Base, XFunctions, XServiceInfo, XServiceName, XLocalizable):
    def __init__(self, context: Any) -> None:
        self.locale = Locale("en", "US", "")

    def getServiceName(self) -> str:
        return SERVICE

    def getImplementationName(self) -> str:
        return SERVICE

    def getSupportedServiceNames(self) -> tuple[str, ...]:
        return SERVICES

    def supportsService(self, name: str) -> bool:
        return name in SERVICES

    def setLocale(self, locale: Any) -> None:
        self.locale = locale

    def getLocale(self) -> Any:
        return self.locale


def _method(name: str) -> Callable[..., Any]:
    return lambda self, *arguments: WORKER.call(name, arguments)


for _name in SETTINGS["functions"]:
    setattr(Functions, _name.lower(), _method(_name))

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, SERVICE, SERVICES)
