"""Building and installing the add-in for each spreadsheet program.

A new host is a package that meets ``protocol.Host``, and a member of ``HostName``.
"""

from enum import StrEnum

from ioxl.hosts.protocol import Host


class HostName(StrEnum):
    excel = "excel"
    calc = "calc"
    lite = "lite"

    @property
    def host(self) -> Host:
        # Not at the top: each host's own process imports this package, and has no use for the others.
        from ioxl.hosts import calc, excel, lite

        hosts: dict[str, Host] = {"excel": excel, "calc": calc, "lite": lite}
        return hosts[self]
