// Tells programs and templates, which are read but never edited, from static files.
import { posix } from 'node:path';

/** A mirror of a site may keep a URL's query in a file's name, and a host may serve a file with no extension. */
const STATIC_PAGE_NAME = /^([^.]*|.*\.(x?html?|svg))([?@].*)?$/i;
/** `page.blade.html` and `style.css.erb` name the engine that runs them. */
const PROGRAM_NAME =
  /\.(php\d?|phtml|jspx?|aspx?|cshtml|cfm|cgi|erb|ejs|hbs|twig|liquid|j2|jinja2?|njk|tpl|tmpl|blade|scala|less|s[ac]ss)(\.\w+)?$/i;

/** Syntax that neither HTML, CSS nor an ordinary script has. */
const TEMPLATE_SYNTAX = [
  /<\?(php\b|=|\s)/i, // PHP
  /<%([=@#!:$-]|\s)/, // ERB, EJS, JSP, ASP
  /\{\{[^{};]{1,300}\}\}/, // Mustache, Handlebars, Go, Jinja
  /[{[]%[-+~]?\s*[a-z]{2}[^]{0,300}?%[}\]]/i, // Jinja, Twig, Liquid, Template Toolkit
  /^---\r?\n/, // A site generator's front matter
];

/** Syntax that marks a template only where it stands outside scripts, styles and drawings. */
const MARKUP_SYNTAX = [
  /[$#]\{[^{}\n]{1,200}\}/, // Thymeleaf, Mako, JSF
  /\{(\$\w|#\s|\/?(if|foreach|block|include)\b)[^{}]{0,200}\}/, // Smarty, Latte
  /<!--#\w|<[#@][a-z]|<tmpl_/i, // Server-side includes, FreeMarker, HTML::Template
  /^\s*(#(if|foreach|set|parse)\s*\(|@(model|inherits|extends|section)\b)/m, // Velocity, Razor, Blade
  /\s(th|tal|metal|py|wicket):[\w-]+=/, // Engines that use attributes
  /<(?!(o|v|w|m|g|fb|gcse|st\d|svg|xhtml):)[a-z]+:[a-z][\w.-]*[\s/>]/, // A server's own tags, such as <c:if>
];
const NOT_MARKUP = /<(script|style|svg|pre|code)\b[^]*?(<\/\1|$)/gi;

const hasSyntax = (text: string, patterns: RegExp[]): boolean =>
  patterns.some((pattern) => pattern.test(text));

/** True only if both the name and the content look static. A wrong "no" costs only bytes. */
export function isStaticPage(path: string, text: string): boolean {
  const name = posix.basename(path);
  return (
    STATIC_PAGE_NAME.test(name) &&
    !PROGRAM_NAME.test(name) &&
    !hasSyntax(text, TEMPLATE_SYNTAX) &&
    !hasSyntax(text.replace(NOT_MARKUP, ''), MARKUP_SYNTAX)
  );
}

/** A page may link `theme.php` as its stylesheet, and a server may fill in a `.css` file. */
export function isStaticStylesheet(path: string, text: string): boolean {
  const isNamedCss = /\.css$/i.test(path);
  return (
    (isNamedCss || !PROGRAM_NAME.test(path)) &&
    !hasSyntax(text.replace(/\/\*[^]*?(\*\/|$)/g, ''), TEMPLATE_SYNTAX)
  );
}
