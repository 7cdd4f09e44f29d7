using System.Xml;
using System.Xml.XPath;

namespace RealtimeSleep.Lsl.Discovery;

/// <summary>An XPath query from a peer. A short one can take years, so its evaluation has a budget of steps.</summary>
internal sealed class StreamPredicate
{
    private readonly XPathExpression _expression;

    private StreamPredicate(XPathExpression expression) => _expression = expression;

    /// <summary>Null if the query is malformed or too long.</summary>
    public static StreamPredicate? Compile(string xpath)
    {
        try
        {
            return xpath.Length > LslLimits.QueryCharacters
                ? null
                : new StreamPredicate(XPathExpression.Compile(string.IsNullOrWhiteSpace(xpath) ? "true()" : $"boolean({xpath})"));
        }
        catch (Exception e) when (IsRejection(e))
        {
            return null;
        }
    }

    public bool Matches(XPathNavigator info)
    {
        try
        {
            return new MeteredNavigator(info.Clone(), new Budget()).Evaluate(_expression) is true;
        }
        catch (Exception e) when (IsRejection(e))
        {
            return false;
        }
    }

    // The XPath engine reports odd queries with several exception types besides its own.
    private static bool IsRejection(Exception e) => e is SystemException and not OutOfMemoryException;

    private sealed class Budget
    {
        private int _steps = LslLimits.QuerySteps;

        public T Spend<T>(T result, int steps = 1) =>
            (_steps -= steps) >= 0 ? result : throw new XPathException("The query takes too many steps.");
    }

    private sealed class MeteredNavigator(XPathNavigator inner, Budget budget) : XPathNavigator
    {
        public override string Value => inner.Value is var text ? budget.Spend(text, text.Length + 1) : "";

        public override XmlNameTable NameTable => inner.NameTable;

        public override XPathNodeType NodeType => inner.NodeType;

        public override string LocalName => inner.LocalName;

        public override string Name => inner.Name;

        public override string NamespaceURI => inner.NamespaceURI;

        public override string Prefix => inner.Prefix;

        public override string BaseURI => "";

        public override bool IsEmptyElement => inner.IsEmptyElement;

        private XPathNavigator Inner => inner;

        public override XPathNavigator Clone() => budget.Spend(new MeteredNavigator(inner.Clone(), budget));

        public override bool IsSamePosition(XPathNavigator other) =>
            budget.Spend(other is MeteredNavigator metered && inner.IsSamePosition(metered.Inner));

        public override bool MoveTo(XPathNavigator other) =>
            budget.Spend(other is MeteredNavigator metered && inner.MoveTo(metered.Inner));

        public override bool MoveToFirstAttribute() => budget.Spend(inner.MoveToFirstAttribute());

        public override bool MoveToNextAttribute() => budget.Spend(inner.MoveToNextAttribute());

        public override bool MoveToFirstChild() => budget.Spend(inner.MoveToFirstChild());

        public override bool MoveToNext() => budget.Spend(inner.MoveToNext());

        public override bool MoveToPrevious() => budget.Spend(inner.MoveToPrevious());

        public override bool MoveToParent() => budget.Spend(inner.MoveToParent());

        public override bool MoveToFirstNamespace(XPathNamespaceScope namespaceScope) => false;

        public override bool MoveToNextNamespace(XPathNamespaceScope namespaceScope) => false;

        public override bool MoveToId(string id) => false;
    }
}
