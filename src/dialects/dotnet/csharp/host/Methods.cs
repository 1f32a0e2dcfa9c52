using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Xml.XPath;

namespace XsltDap
{
    /// <summary>The methods of the script classes, as XSLT sees them.</summary>
    static class Methods
    {
        public const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic
            | BindingFlags.Instance | BindingFlags.Static;

        /// <summary>The methods that XslCompiledTransform finds on an extension object.</summary>
        public const BindingFlags OfObject = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static;

        /// <summary>Lists class, name, why XSLT cannot call it, result kind, then each parameter's name and
        /// kind.</summary>
        public static IEnumerable<string> Describe(string className, MethodInfo method)
        {
            var parameters = method.GetParameters();
            var obstacle = !method.IsPublic ? "is not public"
                : method.IsGenericMethodDefinition ? "is generic"
                : parameters.Any(each => each.ParameterType.IsByRef) ? "has a ref or out parameter"
                : "";
            return new[] { className, method.Name, obstacle, KindOf(method.ReturnType) }
                .Concat(parameters.SelectMany(each => new[] { each.Name, KindOf(each.ParameterType) }));
        }

        public static string KindOf(Type type)
        {
            if (type == typeof(void)) return "void";
            if (type == typeof(bool)) return "boolean";
            if (type == typeof(string) || type == typeof(DateTime)) return "string";
            if (type == typeof(XPathNavigator) || type == typeof(IXPathNavigable)) return "node";
            if (type == typeof(XPathNodeIterator) || type == typeof(XPathNavigator[])) return "node-set";
            var code = Type.GetTypeCode(type);
            return code >= TypeCode.SByte && code <= TypeCode.Decimal ? "number" : "any";
        }
    }
}
