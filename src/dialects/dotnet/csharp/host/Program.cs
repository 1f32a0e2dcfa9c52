// The host is written in C# 5, the latest version that the compiler shipped with Windows accepts.
using System;
using System.IO;
using System.Linq;
using System.Reflection;

namespace XsltDap
{
    /// <summary>Arguments: "describe" or "serve", the assemblies that the scripts refer to, "--", and
    /// the arguments of Classes.</summary>
    static class Program
    {
        static void Main(string[] args)
        {
            var references = args.Skip(1).TakeWhile(each => each != "--").ToArray();
            AppDomain.CurrentDomain.AssemblyResolve += (sender, wanted) => Find(wanted.Name, references);
            AddCodePages();
            var wire = new Wire(Console.OpenStandardInput(), Console.OpenStandardOutput());
            var classes = new Classes(args.Skip(references.Length + 2).ToArray());
            if (args[0] == "describe")
            {
                foreach (var entry in classes.All)
                {
                    if (entry.Failure != null) wire.Send(new[] { entry.Name, "", entry.Failure });
                    foreach (var method in entry.Methods) wire.Send(Methods.Describe(entry.Name, method));
                }
                return;
            }
            Console.SetIn(TextReader.Null);
            var console = new ConsoleWriter(wire);
            Console.SetOut(console);
            Console.SetError(Console.Out);
            var inspector = new Inspector(classes);
            for (string[] request; (request = wire.Receive()) != null;)
            {
                var reply = inspector.Answer(request);
                console.EndLine();
                wire.Send(reply);
            }
            // A script may have left threads running.
            Environment.Exit(0);
        }

        /// <summary>The .NET Framework knows code pages such as 1252. Later runtimes must be asked to.</summary>
        static void AddCodePages()
        {
            var provider = Type.GetType("System.Text.CodePagesEncodingProvider, System.Text.Encoding.CodePages");
            var register = typeof(System.Text.Encoding).GetMethod("RegisterProvider");
            if (provider == null || register == null) return;
            register.Invoke(null, new[] { provider.GetProperty("Instance").GetValue(null, null) });
        }

        static Assembly Find(string fullName, string[] references)
        {
            var name = new AssemblyName(fullName).Name;
            var file = references.FirstOrDefault(each => AssemblyName.GetAssemblyName(each).Name == name)
                ?? references.Select(each => Path.Combine(Path.GetDirectoryName(each), name + ".dll")).FirstOrDefault(File.Exists);
            return file == null ? null : Assembly.LoadFrom(file);
        }
    }
}
