"""Records each call of an lxml.etree.XSLT, with what the program's resolvers and extension functions gave it."""
import base64
import functools
import math
import os
import threading
from html import escape

ECHO = b"""<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
<xsl:param name="value"/><xsl:template match="/"><r><xsl:value-of select="$value"/></r></xsl:template></xsl:stylesheet>"""


class Notes(threading.local):
    """What the compile or the run that is under way on this thread has been given."""

    resolved = None
    calls = None
    answer = None


notes = Notes()


def record(etree, report):
    plain_xslt, plain_namespace = etree.XSLT, etree.FunctionNamespace
    namespaces = {}

    def tree_of(node):
        return node if isinstance(node, etree._ElementTree) else node.getroottree()

    def document_of(node):
        tree = tree_of(node)
        root = tree.getroot() if node is tree else node
        info = tree.docinfo
        # lxml reads no external DTD unless it is told to, and the copy would.
        whole = tree if root.getparent() is None and not info.system_url else root
        uri = info.URL if info.URL not in ("<string>", "string://__STRING__XSLT__") else None
        return {"uri": absolute(uri), "text": etree.tostring(whole, encoding="unicode", with_tail=False)}

    def result_of(result):
        if result.getroot() is None:
            return {"base64": base64.b64encode(bytes(result)).decode()}
        # Serializing a result as HTML would add a meta element to the program's tree.
        markup = lambda node: escape(node) if isinstance(node, str) else etree.tostring(node, encoding="unicode", with_tail=False)
        return {"text": "".join(map(markup, result.xpath("/node()"))), "isTree": True}

    def item_of(value):
        if isinstance(value, (str, bytes)):
            return {"xpath": value if isinstance(value, str) else value.decode()}
        if isinstance(value, etree.XPath):
            return {"xpath": value.path}
        # What XSLT.strparam returns shows its text only to a stylesheet.
        echoed = plain_xslt(etree.XML(ECHO))(etree.XML("<r/>"), value=value)
        return {"type": "string", "value": echoed.getroot().text or ""}

    def atomic(value):
        """An argument of an extension function, as XPath would turn it into a string."""
        if isinstance(value, list):
            return atomic(value[0]) if value else ""
        if isinstance(value, etree._Element):
            return "".join(value.itertext()) if isinstance(value.tag, str) else value.text or ""
        if isinstance(value, float) and not math.isfinite(value):
            return "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"
        return value if isinstance(value, (bool, float)) else str(value)

    def noting(uri, name, function):
        if getattr(function, "_xslt_dap_notes", False):
            return function

        @functools.wraps(function)
        def noted(context, *args):
            call = {"args": [atomic(each) for each in args], "answer": None}
            if notes.calls is not None:
                notes.calls.setdefault(name_of(uri, name), []).append(call)
            answer = function(context, *args)
            if isinstance(answer, (str, bool, int)) or isinstance(answer, float) and math.isfinite(answer):
                call["answer"] = answer
            return answer

        noted._xslt_dap_notes = True
        return noted

    class XSLT(plain_xslt):
        def __init__(self, xslt_input, **options):
            extensions = options.get("extensions")
            self._functions = []
            if isinstance(extensions, dict):
                is_function = lambda each: not isinstance(each, etree.XSLTExtension)
                self._functions = [name_of(*name) for name, each in extensions.items() if is_function(each)]
                options["extensions"] = {
                    name: noting(name[0], name[1], each) if is_function(each) else each for name, each in extensions.items()
                }
            outer, notes.resolved = notes.resolved, []
            try:
                plain_xslt.__init__(self, xslt_input, **options)
                self._resolved = notes.resolved
            except Exception as error:
                report.hide_our_frames(error)
                raise
            finally:
                notes.resolved = outer
            self._stylesheet = document_of(xslt_input)
            self._key = report.key_of(self._stylesheet)

        def __call__(self, _input, **params):
            resolved, calls = list(self._resolved), {name: [] for name in self._functions}
            for uri, registry in namespaces.items():
                for name, function in registry.items():
                    registry[name] = noting(uri, name, function)
                    calls[name_of(uri, name)] = []

            def details(result):
                given = {name: [item_of(value)] for name, value in params.items() if name != "profile_run"}
                offer = {"source": document_of(_input), "params": given, "resolved": resolved, "calls": calls}
                offer["catalogs"] = os.environ.get("XML_CATALOG_FILES", "").split()
                if result is not None:
                    offer["result"] = result_of(result)
                return offer

            outer = notes.resolved, notes.calls
            notes.resolved, notes.calls = resolved, calls
            try:
                transform = lambda: plain_xslt.__call__(self, _input, **params)
                return report.run("lxml", self._stylesheet, self._key, transform, details)
            except Exception as error:
                report.hide_our_frames(error)
                raise
            finally:
                notes.resolved, notes.calls = outer

    class Resolver(etree.Resolver):
        def __init_subclass__(cls, **options):
            super().__init_subclass__(**options)
            if "resolve" in vars(cls):
                cls.resolve = noting_resolver(vars(cls)["resolve"])

        def resolve_string(self, string, context, *, base_url=None):
            content = {"text": string} if isinstance(string, str) else {"base64": base64.b64encode(string).decode()}
            notes.answer = dict(content, uri=absolute(base_url))
            return super().resolve_string(string, context, base_url=base_url)

        def resolve_filename(self, filename, context):
            notes.answer = {"uri": absolute(os.fsdecode(filename))}
            return super().resolve_filename(filename, context)

        def resolve_file(self, f, context, **options):
            if hasattr(f, "getvalue"):
                Resolver.resolve_string(self, f.getvalue()[f.tell() :], context, base_url=options.get("base_url"))
            elif isinstance(getattr(f, "name", None), str):
                notes.answer = {"uri": absolute(f.name)}
            return super().resolve_file(f, context, **options)

    @functools.wraps(plain_namespace)
    def FunctionNamespace(ns_uri):
        return namespaces.setdefault(ns_uri, plain_namespace(ns_uri))

    for each in (XSLT, Resolver):
        each.__module__, each.__qualname__ = "lxml.etree", each.__name__
    etree.XSLT, etree.Resolver, etree.FunctionNamespace = XSLT, Resolver, FunctionNamespace


def noting_resolver(resolve):
    @functools.wraps(resolve)
    def noted(self, url, *rest):
        notes.answer = None
        given = resolve(self, url, *rest)
        if given is not None and url and notes.answer and notes.resolved is not None:
            # A stylesheet that was parsed from a string has a made-up base, which lxml leaves out only in part.
            notes.resolved.append({"href": url.replace("string://__STRING__XSLT__/", ""), "document": notes.answer})
        return given

    return noted


def name_of(uri, name):
    text = lambda each: each.decode() if isinstance(each, bytes) else each or ""
    return "Q{%s}%s" % (text(uri), text(name))


def absolute(uri):
    """The program may change its folder before the transformation runs."""
    return os.path.abspath(uri) if uri and ":" not in uri[2:] else uri
