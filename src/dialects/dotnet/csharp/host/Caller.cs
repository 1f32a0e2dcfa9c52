using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Reflection;

namespace XsltDap
{
    /// <summary>Calls a script method. Each class has one instance, made at its first call.</summary>
    sealed class Caller
    {
        public readonly Dictionary<string, object> Instances = new Dictionary<string, object>();
        readonly Dictionary<string, MethodInfo> methods = new Dictionary<string, MethodInfo>();
        readonly Dictionary<string, Type> types = new Dictionary<string, Type>();
        readonly Trees trees;
        readonly Values values;

        public Caller(Classes classes, Trees trees)
        {
            this.trees = trees;
            values = new Values(trees);
            foreach (var entry in classes.All)
            {
                types[entry.Name] = entry.Type;
                foreach (var method in entry.Methods.Where(each => each.IsPublic))
                    methods[entry.Name + "." + method.Name + "#" + method.GetParameters().Length] = method;
            }
        }

        public MethodInfo Find(string[] call)
        {
            return methods[call[0] + "." + call[1]];
        }

        public string[] Call(string[] call)
        {
            var method = Find(call);
            var parameters = method.GetParameters();
            var reply = new List<string> { "value" };
            try
            {
                int first = call.Length - parameters.Length;
                for (int i = 2; i < first; i++) trees.Receive(call[i]);
                var arguments = parameters.Select((each, i) => values.Read(call[first + i], each.ParameterType)).ToArray();
                var result = method.Invoke(method.IsStatic ? null : InstanceOf(call[0]), arguments);
                reply.Add(method.ReturnType == typeof(void) ? "n" : values.Write(result, reply));
                return reply.ToArray();
            }
            catch (Exception error)
            {
                while ((error is TargetInvocationException || error is TypeInitializationException) && error.InnerException != null)
                    error = error.InnerException;
                var name = error is Refusal ? "" : error.GetType().FullName + ": ";
                return new[] { "error", name + error.Message }.Concat(ScriptLines(error)).ToArray();
            }
        }

        object InstanceOf(string name)
        {
            object instance;
            if (!Instances.TryGetValue(name, out instance)) Instances[name] = instance = Activator.CreateInstance(types[name]);
            return instance;
        }

        /// <summary>The script lines that the exception passed through, innermost first.</summary>
        static IEnumerable<string> ScriptLines(Exception error)
        {
            return from frame in new StackTrace(error, true).GetFrames() ?? new StackFrame[0]
                   let name = Path.GetFileNameWithoutExtension(frame.GetFileName() ?? "")
                   where name.StartsWith("Script", StringComparison.Ordinal) && frame.GetFileLineNumber() > 0
                   select name + ":" + frame.GetFileLineNumber();
        }
    }

    /// <summary>Thrown for an argument or result that XslCompiledTransform would reject.</summary>
    sealed class Refusal : Exception
    {
        public Refusal(string message) : base(message) { }
    }
}
