/** The functions that are worth suggesting, with their usual prefixes. */
export const STANDARD_FUNCTIONS = `
abs accumulator-after accumulator-before adjust-date-to-timezone adjust-dateTime-to-timezone adjust-time-to-timezone
analyze-string apply avg base-uri boolean ceiling codepoint-equal codepoints-to-string collection compare concat contains
contains-token copy-of count current current-date current-dateTime current-group current-grouping-key current-merge-group
current-merge-key current-time data dateTime day-from-date day-from-dateTime days-from-duration deep-equal distinct-values
doc doc-available document document-uri element-available empty encode-for-uri ends-with error escape-html-uri exactly-one
exists false filter floor fold-left fold-right for-each for-each-pair format-date format-dateTime format-integer
format-number format-time function-arity function-available function-lookup function-name generate-id has-children head
hours-from-dateTime hours-from-duration hours-from-time id idref in-scope-prefixes index-of innermost insert-before
iri-to-uri json-doc json-to-xml key lang last local-name local-name-from-QName lower-case matches max min
minutes-from-dateTime minutes-from-duration minutes-from-time month-from-date month-from-dateTime months-from-duration name
namespace-uri namespace-uri-for-prefix namespace-uri-from-QName node-name normalize-space normalize-unicode not number
one-or-more outermost parse-json parse-xml parse-xml-fragment path position prefix-from-QName QName regex-group remove
replace resolve-QName resolve-uri reverse root round round-half-to-even seconds-from-dateTime seconds-from-duration
seconds-from-time serialize snapshot sort starts-with static-base-uri string string-join string-length string-to-codepoints
subsequence substring substring-after substring-before sum system-property tail tokenize translate true unparsed-entity-uri
unparsed-text unparsed-text-available unparsed-text-lines upper-case xml-to-json year-from-date year-from-dateTime
years-from-duration zero-or-one
map:contains map:entry map:find map:for-each map:get map:keys map:merge map:put map:remove map:size
array:append array:filter array:flatten array:fold-left array:fold-right array:for-each array:get array:head array:join
array:put array:remove array:reverse array:size array:sort array:subarray array:tail
math:cos math:exp math:log math:log10 math:pi math:pow math:sin math:sqrt math:tan`
  .trim()
  .split(/\s+/);
