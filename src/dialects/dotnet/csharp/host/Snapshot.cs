using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.ConstrainedExecution;
using System.Text.RegularExpressions;
using System.Xml.XPath;

namespace XsltDap
{
    /// <summary>Saves the content of every object that the scripts' fields reach, to restore it in place.</summary>
    sealed class Snapshot
    {
        /// <summary>Types that are not saved: their objects never change, or do not belong to the scripts.</summary>
        static readonly Type[] Opaque =
        {
            typeof(string), typeof(MemberInfo), typeof(Assembly), typeof(Module), typeof(Pointer), typeof(Regex),
            typeof(CultureInfo), typeof(CriticalFinalizerObject), typeof(XPathDocument),
        };

        readonly List<Action> steps = new List<Action>();
        readonly HashSet<object> seen = new HashSet<object>(new SameObject());
        readonly HashSet<FieldInfo> statics = new HashSet<FieldInfo>();
        readonly Stack<object> waiting = new Stack<object>();

        public Snapshot(Assembly scripts, object instances)
        {
            Reach(instances);
            var types = scripts == null ? new Type[0] : scripts.GetTypes().Where(type => !type.ContainsGenericParameters);
            Add(types.SelectMany(type => type.GetFields(Methods.Declared)));
        }

        /// <summary>Saves the static ones of these fields too. Of an extension object's assembly only those are given
        /// that a call names, because reading a field runs the initialiser of its class.</summary>
        public void Add(IEnumerable<FieldInfo> fields)
        {
            foreach (var field in fields)
            {
                // A static initialiser that fails is reported by the call that needs it.
                try { if (field.IsStatic && !field.IsLiteral && statics.Add(field)) Keep(field, null); }
                catch (Exception) { }
            }
            while (waiting.Count > 0) KeepContent(waiting.Pop());
        }

        public void Restore()
        {
            foreach (var step in steps) step();
        }

        void Reach(object value)
        {
            if (value != null && !IsOpaque(value.GetType()) && seen.Add(value)) waiting.Push(value);
        }

        static bool IsOpaque(Type type)
        {
            if (type.IsPrimitive || type.IsEnum || Opaque.Any(each => each.IsAssignableFrom(type))) return true;
            // These arrays are the node pages of an XPathDocument, which never changes.
            if (type.IsArray) return type.GetElementType().Namespace == "MS.Internal.Xml.Cache";
            bool isInMemory = type == typeof(MemoryStream) || type == typeof(StringWriter) || type == typeof(StringReader);
            return typeof(MarshalByRefObject).IsAssignableFrom(type) && !isInMemory;
        }

        void KeepContent(object value)
        {
            var array = value as Array;
            if (array != null)
            {
                var copy = (Array)array.Clone();
                steps.Add(() => Array.Copy(copy, array, copy.Length));
                if (!IsOpaque(array.GetType().GetElementType())) foreach (var item in copy) Reach(item);
            }
            else if (value is Delegate) foreach (var each in ((Delegate)value).GetInvocationList()) Reach(each.Target);
            else
            {
                for (var type = value.GetType(); type != null; type = type.BaseType)
                    foreach (var field in type.GetFields(Methods.Declared).Where(each => !each.IsStatic)) Keep(field, value);
            }
        }

        void Keep(FieldInfo field, object owner)
        {
            var value = field.GetValue(owner);
            if (!field.IsInitOnly && !field.FieldType.IsPointer) steps.Add(() => field.SetValue(owner, value));
            Reach(value);
        }

        sealed class SameObject : IEqualityComparer<object>
        {
            bool IEqualityComparer<object>.Equals(object a, object b) { return ReferenceEquals(a, b); }

            public int GetHashCode(object value) { return RuntimeHelpers.GetHashCode(value); }
        }
    }
}
