using System;
using System.Collections.Generic;
using System.Linq;
using System.Xml.XPath;

namespace XsltDap
{
    /// <summary>The trees that this host shares with the run. Those sent in an inspection are forgotten after
    /// it.</summary>
    sealed class Trees
    {
        readonly Dictionary<string, Tree> byId = new Dictionary<string, Tree>();
        readonly Dictionary<XPathNavigator, Tree> byRoot = new Dictionary<XPathNavigator, Tree>(new SameNode());
        readonly Stack<Action> undoInspection = new Stack<Action>();
        bool isInspecting;

        public void ChangeInspection(bool inspecting)
        {
            while (undoInspection.Count > 0) undoInspection.Pop()();
            isInspecting = inspecting;
        }

        /// <summary>Adds a tree from the run. The field holds its id, base URI and XML, separated by spaces.</summary>
        public void Receive(string field)
        {
            var parts = field.Split(new[] { ' ' }, 3);
            Add(Tree.Parse(parts[0], parts[1], parts[2]));
        }

        public XPathNavigator Find(string reference)
        {
            var parts = reference.Split(':');
            var node = byId[parts[0]].Nodes[int.Parse(parts[1])].Clone();
            if (parts.Length == 4) node.MoveToAttribute(parts[2], Uri.UnescapeDataString(parts[3]));
            if (parts.Length == 3) node.MoveToNamespace(parts[2]);
            return node;
        }

        public List<string> ReferTo(XPathNavigator[] nodes, List<string> reply)
        {
            var upToDate = new HashSet<Tree>();
            return nodes.Select(node => TreeOf(node, upToDate, reply).ReferTo(node)).ToList();
        }

        Tree TreeOf(XPathNavigator node, HashSet<Tree> upToDate, List<string> reply)
        {
            var root = node.Clone();
            while (root.MoveToParent()) { }
            Tree known;
            // A script can change an XmlDocument between calls.
            if (byRoot.TryGetValue(root, out known) && (!root.CanEdit || upToDate.Contains(known))) return known;
            var tree = new Tree("s" + byId.Count, root);
            if (known != null && known.Xml == tree.Xml && known.Nodes.SequenceEqual(tree.Nodes, new SameNode())) tree = known;
            else
            {
                Add(tree);
                reply.Add(tree.Id + "  " + tree.Xml);
            }
            upToDate.Add(tree);
            return tree;
        }

        void Add(Tree tree)
        {
            var root = tree.Nodes[0];
            Tree before;
            byRoot.TryGetValue(root, out before);
            byId[tree.Id] = byRoot[root] = tree;
            if (!isInspecting) return;
            undoInspection.Push(() =>
            {
                byId.Remove(tree.Id);
                if (before == null) byRoot.Remove(root);
                else byRoot[root] = before;
            });
        }
    }
}
