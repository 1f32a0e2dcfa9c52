using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.CompilerServices;
using System.Text;
using System.Xml;
using System.Xml.XPath;

namespace XsltDap
{
    /// <summary>A tree with its nodes numbered in document order. Attributes and namespaces go by name.</summary>
    sealed class Tree
    {
        public readonly string Id;
        public readonly List<XPathNavigator> Nodes = new List<XPathNavigator>();
        Dictionary<XPathNavigator, int> numbers;
        string xml;

        public Tree(string id, XPathNavigator root)
        {
            Id = id;
            // XSLT sees a parentless element inside a document node, so one more entry keeps the numbers in step.
            if (root.NodeType != XPathNodeType.Root) Nodes.Add(root.Clone());
            foreach (XPathNavigator node in root.SelectDescendants(XPathNodeType.All, true)) Nodes.Add(node);
        }

        public static Tree Parse(string id, string baseUri, string xml)
        {
            var settings = new XmlReaderSettings { ConformanceLevel = ConformanceLevel.Fragment, CheckCharacters = false };
            using (var reader = XmlReader.Create(new StringReader(xml), settings, baseUri))
                return new Tree(id, new XPathDocument(reader, XmlSpace.Preserve).CreateNavigator());
        }

        public string Xml { get { return xml ?? (xml = Serialize(Nodes[0])); } }

        public string ReferTo(XPathNavigator node)
        {
            if (numbers == null)
            {
                numbers = new Dictionary<XPathNavigator, int>(new SameNode());
                for (int i = 0; i < Nodes.Count; i++) numbers[Nodes[i]] = i;
            }
            bool isAttribute = node.NodeType == XPathNodeType.Attribute;
            if (!isAttribute && node.NodeType != XPathNodeType.Namespace) return Id + ":" + numbers[node];
            var parent = node.Clone();
            parent.MoveToParent();
            return ReferTo(parent) + ":" + node.LocalName + (isAttribute ? ":" + Uri.EscapeDataString(node.NamespaceURI) : "");
        }

        static string Serialize(XPathNavigator root)
        {
            var text = new StringBuilder();
            var settings = new XmlWriterSettings
            {
                ConformanceLevel = ConformanceLevel.Fragment,
                NewLineHandling = NewLineHandling.Entitize,
                CheckCharacters = false,
            };
            using (var writer = XmlWriter.Create(text, settings)) writer.WriteNode(root, true);
            return text.ToString();
        }
    }

    sealed class SameNode : IEqualityComparer<XPathNavigator>
    {
        public bool Equals(XPathNavigator a, XPathNavigator b) { return a.IsSamePosition(b); }

        public int GetHashCode(XPathNavigator node)
        {
            if (node is IHasXmlNode) return RuntimeHelpers.GetHashCode(((IHasXmlNode)node).GetNode());
            return XPathNavigator.NavigatorComparer.GetHashCode(node);
        }
    }
}
