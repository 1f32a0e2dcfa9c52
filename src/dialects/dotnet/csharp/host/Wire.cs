using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;

namespace XsltDap
{
    /// <summary>Reads and writes messages as lines of fields. process/wire.ts describes the format.</summary>
    sealed class Wire
    {
        readonly TextReader input;
        readonly TextWriter output;

        public Wire(Stream input, Stream output)
        {
            var encoding = new UTF8Encoding(false);
            this.input = new StreamReader(input, encoding, false, 1 << 16);
            this.output = new StreamWriter(output, encoding, 1 << 14);
        }

        public string[] Receive()
        {
            var line = input.ReadLine();
            return line == null ? null : Array.ConvertAll(line.Substring(1).Split('\t'), Unescape);
        }

        public void Send(IEnumerable<string> fields)
        {
            var line = "\u0001" + string.Join("\t", fields.Select(Escape)) + "\n";
            lock (output)
            {
                output.Write(line);
                output.Flush();
            }
        }

        static string Escape(string field)
        {
            return field.Replace("%", "%25").Replace("\t", "%09").Replace("\n", "%0A").Replace("\r", "%0D").Replace("\u0001", "%01");
        }

        static string Unescape(string field)
        {
            if (field.IndexOf('%') < 0) return field;
            return field.Replace("%01", "\u0001").Replace("%0D", "\r").Replace("%0A", "\n").Replace("%09", "\t").Replace("%25", "%");
        }
    }
}
