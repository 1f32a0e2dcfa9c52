using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;

namespace XsltDap
{
    /// <summary>The classes whose methods XSLT calls: those of script blocks, and those of extension objects.</summary>
    sealed class Classes
    {
        public sealed class Entry
        {
            public string Name;
            public Type Type;
            public MethodInfo[] Methods = new MethodInfo[0];
            /// <summary>Why the class could not be loaded, or null.</summary>
            public string Failure;
        }

        public readonly List<Entry> All = new List<Entry>();
        /// <summary>The assembly of the script blocks, or null.</summary>
        public Assembly Scripts;

        /// <summary>Each class takes four arguments: our name for it, "script" or "object", its assembly and its
        /// own name.</summary>
        public Classes(string[] args)
        {
            for (int at = 0; at < args.Length; at += 4)
            {
                var entry = new Entry { Name = args[at] };
                if (args[at + 1] == "script") LoadScript(entry, args[at + 2], args[at + 3]);
                else LoadObject(entry, args[at + 2], args[at + 3]);
                All.Add(entry);
            }
        }

        void LoadScript(Entry entry, string assembly, string name)
        {
            Scripts = Assembly.LoadFrom(assembly);
            entry.Type = Scripts.GetTypes().First(type => !type.IsNested && type.Name == name);
            entry.Methods = entry.Type.GetMethods(Methods.Declared);
        }

        static void LoadObject(Entry entry, string assembly, string name)
        {
            try
            {
                var loaded = Path.IsPathRooted(assembly) ? Assembly.LoadFrom(assembly) : Assembly.Load(assembly);
                entry.Type = loaded.GetType(name);
                if (entry.Type == null) entry.Failure = "it has no such class" + Namesake(loaded, name);
                else entry.Methods = entry.Type.GetMethods(Methods.OfObject).Where(HasKnownTypes).ToArray();
            }
            catch (Exception error)
            {
                entry.Failure = error.Message.Trim();
            }
        }

        static string Namesake(Assembly assembly, string name)
        {
            var simple = name.Split('.').Last();
            var found = assembly.GetExportedTypes().FirstOrDefault(type => type.Name.Equals(simple, StringComparison.OrdinalIgnoreCase));
            return found == null ? "" : ", but has " + found.FullName;
        }

        /// <summary>A helper class can also have methods for types that only a BizTalk server has.</summary>
        static bool HasKnownTypes(MethodInfo method)
        {
            try { return method.GetParameters() != null && method.ReturnType != null; }
            catch (Exception) { return false; }
        }
    }
}
