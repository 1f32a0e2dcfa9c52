using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Xml;
using System.Xml.XPath;

namespace XsltDap
{
    /// <summary>Converts between XPath's four types and those of .NET, as XslCompiledTransform does.</summary>
    sealed class Values
    {
        readonly Trees trees;

        public Values(Trees trees) { this.trees = trees; }

        /// <summary>Decodes an argument, which the run sends in the kind that Methods.KindOf gave for the
        /// type.</summary>
        public object Read(string field, Type type)
        {
            if (type != typeof(object) && Methods.KindOf(type) == "any") throw Unsupported(type);
            var text = field.Substring(1);
            switch (field[0])
            {
                case 'b':
                    return text == "1";
                case 's':
                    if (type != typeof(DateTime)) return text;
                    return XmlConvert.ToDateTime(text, XmlDateTimeSerializationMode.RoundtripKind);
                case 'd':
                    var number = BitConverter.Int64BitsToDouble(Convert.ToInt64(text, 16));
                    if (type.IsEnum) return Enum.ToObject(type, Convert.ChangeType(number, Enum.GetUnderlyingType(type)));
                    return Convert.ChangeType(number, type, CultureInfo.InvariantCulture);
            }
            var nodes = Array.ConvertAll(text.Split(new[] { ' ' }, StringSplitOptions.RemoveEmptyEntries), trees.Find);
            if (type == typeof(XPathNavigator[])) return nodes;
            if (type == typeof(XPathNodeIterator) || type == typeof(object) && field[0] != 'o') return new NodeIterator(nodes);
            if (nodes.Length == 1) return nodes[0];
            throw new Refusal("An XPathNavigator parameter takes exactly one node, but the node-set has " + nodes.Length + ".");
        }

        /// <summary>Encodes a result, and adds to the reply any trees that the run has not seen.</summary>
        public string Write(object value, List<string> reply)
        {
            if (value == null) throw new Refusal("Extension functions cannot return null values.");
            if (value is bool) return (bool)value ? "b1" : "b0";
            if (value is DateTime) return "s" + XmlConvert.ToString((DateTime)value, XmlDateTimeSerializationMode.RoundtripKind);
            if (value is string) return "s" + value;
            if (Methods.KindOf(value.GetType()) == "number")
                return "d" + BitConverter.DoubleToInt64Bits(Convert.ToDouble(value)).ToString("x16");
            if (value is IXPathNavigable) value = new[] { ((IXPathNavigable)value).CreateNavigator() };
            if (!(value is XPathNodeIterator || value is XPathNavigator[])) throw Unsupported(value.GetType());
            var nodes = ((IEnumerable)value).Cast<XPathNavigator>().ToArray();
            if (nodes.Contains(null)) throw new Refusal("Extension functions cannot return null values.");
            return "n" + string.Join(" ", trees.ReferTo(nodes, reply));
        }

        static Refusal Unsupported(Type type)
        {
            return new Refusal("Extension function parameters or return values of type '" + type.Name + "' are not supported.");
        }
    }

    sealed class NodeIterator : XPathNodeIterator
    {
        readonly XPathNavigator[] nodes;
        int position;

        public NodeIterator(XPathNavigator[] nodes) { this.nodes = nodes; }

        public override int Count { get { return nodes.Length; } }

        public override int CurrentPosition { get { return position; } }

        public override XPathNavigator Current
        {
            get
            {
                if (position == 0) throw new InvalidOperationException("Enumeration has not started. Call MoveNext.");
                return nodes[position - 1];
            }
        }

        public override XPathNodeIterator Clone() { return (XPathNodeIterator)MemberwiseClone(); }

        public override IEnumerator GetEnumerator() { return nodes.GetEnumerator(); }

        public override bool MoveNext()
        {
            if (position == nodes.Length) return false;
            position++;
            return true;
        }
    }
}
