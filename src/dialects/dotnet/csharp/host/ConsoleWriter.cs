using System.Collections.Generic;
using System.IO;
using System.Text;

namespace XsltDap
{
    /// <summary>Sends what scripts print, a line at a time.</summary>
    sealed class ConsoleWriter : TextWriter
    {
        readonly Wire wire;
        readonly StringBuilder line = new StringBuilder();
        readonly List<string> printed = new List<string>();
        string ticket = "";

        public ConsoleWriter(Wire wire) { this.wire = wire; }

        public override Encoding Encoding { get { return Encoding.UTF8; } }

        public void Begin(string ticket)
        {
            this.ticket = ticket;
            printed.Clear();
        }

        /// <summary>Returns the lines printed since Begin, including an unfinished last one.</summary>
        public string[] End()
        {
            if (line.Length > 0) Write('\n');
            return printed.ToArray();
        }

        public override void Write(char character)
        {
            if (character == '\n')
            {
                Send(line.ToString());
                line.Clear();
            }
            else if (character != '\r') line.Append(character);
        }

        public void Send(string text)
        {
            printed.Add(text);
            wire.Send(new[] { ticket, "print", text });
        }
    }
}
