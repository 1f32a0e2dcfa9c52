using System.IO;
using System.Text;

namespace XsltDap
{
    /// <summary>Sends what scripts print, a line at a time.</summary>
    sealed class ConsoleWriter : TextWriter
    {
        readonly Wire wire;
        readonly StringBuilder line = new StringBuilder();

        public ConsoleWriter(Wire wire) { this.wire = wire; }

        public override Encoding Encoding { get { return Encoding.UTF8; } }

        /// <summary>Sends the line that a call has left unfinished, if any.</summary>
        public void EndLine()
        {
            if (line.Length > 0) Write('\n');
        }

        public override void Write(char character)
        {
            if (character == '\n')
            {
                wire.Send(new[] { "print", line.ToString() });
                line.Clear();
            }
            else if (character != '\r') line.Append(character);
        }
    }
}
