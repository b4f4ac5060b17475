"""Argument names that VBA and xlwings accept. Calls are by position, so a changed name shows only in the help."""

import re

from ioxl.registry.definition import Definition

# The reserved identifiers of [MS-VBAL] 3.3.5.2, and last the names that a wrapper's own body needs.
_WORDS = """
abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate cdbl cdec cdecl
cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug decimal declare defbool defbyte
defcur defdate defdbl defdec defint deflng deflnglng deflngptr defobj defsng defstr defvar dim do doevents double each
else elseif empty end endif enum eqv erase event exit false fix for friend function get global gosub goto if imp
implements in input inputb int integer is lbound len lenb let like lineinput lock long longlong longptr loop lset me
mod new next not nothing null on open option optional or paramarray preserve print private pset public put raiseevent
redim rem resume return rset scale seek select set sgn shared single spc static stop string sub tab then to true type
typeof ubound unlock until variant wend while with withevents write xor
activeworkbook application caller err ioxlcompute range thisworkbook xlpy
"""
RESERVED = frozenset(_WORDS.split())
CELL_ADDRESS = re.compile(r"[a-z]{1,3}\d+|r\d*c\d*|r\d*|c\d*", re.IGNORECASE)


def argument_names(name: str, definition: Definition) -> list[str]:
    """The function's argument names, each with a trailing underscore if it would mean something else."""
    return [
        f"{own}_" if own.lower() in (*RESERVED, name.lower()) or CELL_ADDRESS.fullmatch(own) else own
        for own in (parameter.name for parameter in definition.parameters)
    ]
