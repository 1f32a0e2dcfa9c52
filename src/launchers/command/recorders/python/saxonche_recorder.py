"""Records the transformations of saxonche. Its classes cannot be changed, so the program gets stand-ins for two of them."""
import os

RUNS = ("transform_to_", "apply_templates_returning_", "call_template_returning_", "call_function_returning_")
INITIAL_TEMPLATE = "Q{http://www.w3.org/1999/XSL/Transform}initial-template"
SERIALIZE = "serialize(., map{'method': 'xml'})"


def record(saxonche, report):
    class StandIn:
        """Passes everything on to a PyXslt30Processor or a PyXsltExecutable, and keeps what that has been told."""

        def __init__(self, real, processor, settings):
            vars(self).update(_real=real, _processor=processor, _settings=dict(settings, params=dict(settings["params"])))

        @property
        def __class__(self):
            return type(self._real)

        def __getattr__(self, name):
            member = getattr(self._real, name)
            if not callable(member):
                return member

            def method(*args, **options):
                try:
                    if name.startswith(RUNS):
                        return self._run(name, lambda: member(*args, **options), args, options)
                    return self._note(name, member(*args, **options), args, options)
                except Exception as error:
                    report.hide_our_frames(error)
                    raise

            return method

        def _note(self, name, answer, args, options):
            settings, values = self._settings, list(args) + list(options.values())
            if name in ("compile_stylesheet", "clone") and answer is not None:
                return StandIn(answer, self._processor, dict(settings, **self._stylesheet_in(options)))
            if name == "set_parameter":
                settings["params"][options.get("name", values[0])] = options.get("value", values[-1])
            elif name == "remove_parameter":
                settings["params"].pop(values[0], None)
            elif name == "clear_parameters":
                settings["params"].clear()
            elif name in ("set_global_context_item", "set_initial_match_selection"):
                settings["source"] = values[0]
            elif name in ("set_cwd", "set_initial_mode", "set_output_file", "set_base_output_uri", "set_initial_template_parameters"):
                settings[name] = values[-1]
            return answer

        def _stylesheet_in(self, options):
            given = options.get("stylesheet_file") or options.get("stylesheet_node")
            text = options.get("stylesheet_text")
            if given is None and text is None:
                return {}
            stylesheet = self._document(given) if text is None else {"text": text}
            return {"stylesheet": stylesheet, "key": report.key_of(stylesheet)}

        def _run(self, name, transform, args, options):
            settings = dict(self._settings, **self._stylesheet_in(options))

            def details(result):
                given = next((options[each] for each in ("source_file", "xdm_node", "xdm_value") if each in options), settings.get("source"))
                output = options.get("output_file") or settings.get("set_output_file")
                offer = {
                    "cwd": self._cwd(),
                    "source": None if given is None else self._document(given),
                    "params": {each: self._items(value) for each, value in settings["params"].items()},
                    "initialMode": settings.get("set_initial_mode"),
                    "output": options.get("base_output_uri") or settings.get("set_base_output_uri") or output,
                }
                if name.startswith("call_template"):
                    offer["initialTemplate"] = (args[0] if args else options.get("template_name")) or INITIAL_TEMPLATE
                if name.startswith("call_function") or settings.get("set_initial_template_parameters"):
                    offer["obstacle"] = "it starts with a function, or with parameters of its first template"
                if "stylesheet" not in settings:
                    offer["obstacle"] = "its stylesheet is named by its source"
                if name.endswith("_file"):
                    offer["result"] = output and {"uri": output}
                elif name.endswith("_string"):
                    offer["result"] = {"text": result or ""}
                elif result is not None and result.size == 1 and result.head.is_node:
                    offer["result"] = {"text": self._evaluate(SERIALIZE, result.head), "isTree": True}
                return offer

            return report.run("saxonche", settings.get("stylesheet", {}), settings.get("key", "none"), transform, details)

        def _cwd(self):
            return os.path.abspath(self._settings.get("set_cwd") or self._processor.cwd or ".")

        def _evaluate(self, xpath, item):
            evaluator = self._processor.new_xpath_processor()
            evaluator.set_context(xdm_item=item)
            return evaluator.evaluate_single("string(%s)" % xpath).string_value

        def _document(self, given):
            if isinstance(given, str):
                return {"uri": given if given.startswith("file:") else os.path.join(self._cwd(), given)}
            node = given if isinstance(given, saxonche.PyXdmItem) else given.head
            uri = self._evaluate("base-uri(root())", node)
            is_folder = uri.endswith("/") or os.path.isdir(uri.replace("file:", "", 1))
            return {"uri": None if is_folder else uri or None, "text": self._evaluate(SERIALIZE, node)}

        def _items(self, value):
            items = [value] if isinstance(value, saxonche.PyXdmItem) else [value.item_at(at) for at in range(value.size)]
            return [self._item(each) for each in items]

        def _item(self, item):
            if item.is_atomic:
                name = item.get_atomic_value().primitive_type_name
                return {"type": name.replace("}", ":").split(":")[-1], "value": item.string_value}
            if item.is_node and self._evaluate("exists(self::* | self::document-node())", item) == "true":
                return {"document": self._document(item), "path": "/*" if self._evaluate("name()", item) else ""}
            return {"unrecorded": "a map, an array, a function or a part of an element"}

    class PySaxonProcessor(saxonche.PySaxonProcessor):
        def new_xslt30_processor(self):
            return StandIn(super().new_xslt30_processor(), self, {"params": {}})

    PySaxonProcessor.__module__, PySaxonProcessor.__qualname__ = "saxonche", "PySaxonProcessor"
    saxonche.PySaxonProcessor = PySaxonProcessor
