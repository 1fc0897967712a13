//! Reads a model's blocks and the statements in them.

use super::cursor::Cursor;
use super::{Declaration, Function, Item, Name, Program, Statement, Whole};
use crate::Sense;
use crate::minibex::error::{Fault, Result, Warnings, nearest};
use crate::minibex::lexer::{KEYWORDS, Keyword, Kind};
use crate::minibex::limits;
use crate::minibex::source::{Source, Span};

const ORDER: &str = "the order is constants, variables, functions, minimize or maximize, constraints";
const SKELETON: &str =
    "type an equation such as x^2 = 2, or a model such as: variables x in [0,2]; constraints x^2 = 2; end";

pub fn parse<'a>(source: &Source<'a>, warnings: &mut Warnings) -> Result<Program<'a>> {
    let mut cursor = Cursor::new(source, warnings);
    let items = cursor.model()?;
    Ok(Program { words: cursor.words, items })
}

impl Cursor<'_, '_> {
    fn model(&mut self) -> Result<Vec<Item>> {
        if self.token.kind == Kind::Eof {
            return Err(Fault::new(Span::default(), "the model is empty").remedy(SKELETON));
        }
        let mut items = Vec::new();
        if self.eat_keyword(Keyword::Constants) {
            while self.continues_block() {
                items.push(self.constant()?);
            }
        }
        self.functions(&mut items)?;
        if !self.eat_keyword(Keyword::Variables) {
            return Err(self.misspelt_keyword().unwrap_or_else(|| self.missing_variables()));
        }
        self.variables(&mut items)?;
        self.functions(&mut items)?;
        while let Some(sense) = self.sense() {
            items.push(Item::Objective(sense, self.expression()?));
            self.end_statement()?;
        }
        if self.eat_keyword(Keyword::Constraints) {
            items.extend(self.statements(0)?.into_iter().map(Item::Statement));
        }
        self.finish()?;
        Ok(items)
    }

    /// Something stands where `variables` should. At the top, that may be a title or a line's number.
    fn missing_variables(&self) -> Fault {
        let is_above = self.previous.kind == Kind::Eof && self.comes_later(Kind::Keyword(Keyword::Variables));
        let remedy = match self.token.kind {
            Kind::Number if is_above => "line numbers are skipped only if each line starts with the next; remove them",
            Kind::Name if is_above => "start a title with //, and put `constants` before the constants",
            _ => SKELETON,
        };
        self.expected_so("`variables`", remedy)
    }

    fn skip_semicolons(&mut self) {
        while self.eat(Kind::Semicolon) {}
    }

    pub(super) fn at_block_end(&self) -> bool {
        self.token.kind == Kind::Eof || self.keyword().is_some()
    }

    /// Passes empty statements, and says whether another of this block follows.
    fn continues_block(&mut self) -> bool {
        self.skip_semicolons();
        !self.at_block_end()
    }

    /// Passes the `;` after a statement. It may be left out before a keyword and at the end of the text.
    fn end_statement(&mut self) -> Result<()> {
        if self.eat(Kind::Semicolon) || (self.at_block_end() && !self.at_in()) {
            self.skip_semicolons();
            self.skip_equation_number();
            return Ok(());
        }
        Err(match self.token.kind {
            Kind::CloseParen | Kind::CloseBracket => {
                Fault::new(self.token.span, format!("this `{}` closes no bracket", self.text())).remedy("remove it")
            }
            _ if self.starts_line() && !self.is_unreadable() => {
                Fault::new(self.previous.span, "a `;` is missing after this").remedy("end each statement with ;")
            }
            Kind::Equal | Kind::EqualEqual | Kind::Less | Kind::LessEqual | Kind::Greater | Kind::GreaterEqual => {
                self.expected("`;`").remedy("write a domain as `x in [0,1];`, and comparisons after `constraints`")
            }
            Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash | Kind::Caret => self
                .expected("`;`")
                .remedy("this is read as a declaration; is `constraints` or `minimize` missing before it?"),
            _ => self.expected_after_expression("`;`"),
        })
    }

    /// The name here is a slip for a block word, or another language's word for it.
    fn misspelt_keyword(&self) -> Option<Fault> {
        if self.token.kind != Kind::Name {
            return None;
        }
        let meant = match self.text().to_ascii_lowercase().as_str() {
            "parameters" | "param" | "const" => "constants",
            "var" | "vars" => "variables",
            "subject" | "st" | "equations" => "constraints",
            "min" | "objective" => "minimize",
            "max" => "maximize",
            word => nearest(word, KEYWORDS.map(|(name, _)| name).into_iter().filter(|name| name.len() > 3))?,
        };
        let message = format!("`{}` is not a word of the language", self.text());
        Some(Fault::new(self.token.span, message).remedy(format!("did you mean `{meant}`?")))
    }

    /// Reads a declaration, unless what would be its name is a misspelt block word with an operand after it.
    fn declaration(&mut self, what: &str) -> Result<Declaration> {
        if matches!(self.next.kind, Kind::Name | Kind::Number | Kind::OpenParen | Kind::Minus)
            && let Some(fault) = self.misspelt_keyword()
        {
            return Err(fault);
        }
        let name = self.name(what)?;
        let mut sizes = Vec::new();
        while self.token.kind == Kind::OpenBracket {
            let bracket = self.advance().span;
            if sizes.len() == 2 {
                return Err(Fault::new(bracket, "an array has at most two dimensions"));
            }
            sizes.push(self.expression()?);
            if !self.eat(Kind::CloseBracket) {
                return Err(self.expected_so("`]`", "a matrix is declared as M[2][3], and a domain as x in [0,1]"));
            }
        }
        Ok(Declaration { name, sizes })
    }

    fn eat_in(&mut self) -> bool {
        self.at_in() && self.eat(self.token.kind)
    }

    fn constant(&mut self) -> Result<Item> {
        // In Ibex a star lets a C++ program change the constant later.
        self.eat(Kind::Star);
        let declaration = self.declaration("a constant's name")?;
        if !self.eat_in() && !self.eat(Kind::Equal) {
            return Err(self.expected_so("`=` or `in`", "a constant needs a value, as in g = 9.81;"));
        }
        let value = self.expression()?;
        self.end_statement()?;
        Ok(Item::Constant(declaration, value))
    }

    fn variables(&mut self, items: &mut Vec<Item>) -> Result<()> {
        if !self.continues_block() {
            return Err(self.expected_so("a variable's name", "declare at least one variable, as in x in [0,1];"));
        }
        // The variable without a domain that a comma joins to the next.
        let mut free: Option<Name> = None;
        // The `integer` or `binary` that started this list of declarations.
        let mut listed = None;
        while self.continues_block() {
            let leading = if self.next.kind == Kind::Name { self.whole() } else { None };
            let declaration = self.declaration("a variable's name")?;
            let name = declaration.name;
            let mut trailing = if self.starts_line() { None } else { self.whole() };
            let domain = if self.eat_in() { Some(self.expression()?) } else { None };
            if trailing.is_none() && !self.starts_line() {
                trailing = self.whole();
            }
            let source = self.source;
            let shown = || source.excerpt(name.span);
            if let (Some(free), Some(_), None) = (free, trailing, listed) {
                let message = format!("it is not clear whether `{}` is whole too", self.source.excerpt(free.span));
                return Err(Fault::new(name.span, message).remedy("write `integer a, b;`, or end each with ;"));
            } else if listed.is_some() && leading.or(trailing).is_none() && free.is_none() {
                self.warnings.add(name.span, || format!("`{}` is whole too, as a comma joins it to the list", shown()));
            }
            listed = leading.or(listed);
            let whole = trailing.or(listed);
            if let (Some(free), Some(_)) = (free, &domain) {
                let (free, last) = (self.source.excerpt(free.span), self.source.excerpt(name.span));
                self.warnings.add(name.span, || {
                    format!("only `{last}` gets this domain, and `{free}` is unbounded; give each variable its own")
                });
            }
            if self.token.kind == Kind::Comma && self.next.kind == Kind::Number {
                return Err(self.expected_after_expression("`;`"));
            }
            let comma = self.eat(Kind::Comma);
            if !comma && self.token.kind == Kind::Name && !self.starts_line() {
                return Err(self.expected("`;`").remedy("end each declaration with ;"));
            } else if !comma {
                self.end_statement()?;
            }
            free = (comma && domain.is_none()).then_some(name);
            listed = listed.filter(|_| comma);
            items.push(Item::Variable(declaration, domain, whole));
        }
        Ok(())
    }

    /// Passes `integer` or `binary`. They are not reserved, so only their place tells them from names.
    fn whole(&mut self) -> Option<Whole> {
        let words = [("integer", Whole::Integer), ("binary", Whole::Binary)];
        let (_, whole) = words.into_iter().find(|(word, _)| word.eq_ignore_ascii_case(self.text()))?;
        self.advance();
        Some(whole)
    }

    fn functions(&mut self, items: &mut Vec<Item>) -> Result<()> {
        while self.eat_keyword(Keyword::Function) {
            items.push(Item::Function(self.function()?));
            self.skip_semicolons();
        }
        Ok(())
    }

    fn function(&mut self) -> Result<Function> {
        const FORM: &str = "a function looks like this: function f(x,y) s = x+y; return s^2; end";
        let name = self.name("the function's name")?;
        self.expect(Kind::OpenParen, "`(`")?;
        let mut parameters = vec![self.declaration("an argument's name")?];
        while self.eat(Kind::Comma) {
            parameters.push(self.declaration("an argument's name")?);
        }
        self.expect(Kind::CloseParen, "`)`")?;
        let mut locals = Vec::new();
        while self.continues_block() && self.next.kind == Kind::Equal {
            let local = self.name("a name")?;
            self.advance();
            locals.push((local, self.expression()?));
            self.end_statement()?;
        }
        if !self.eat_keyword(Keyword::Return) {
            return Err(self.expected_so("an assignment or `return`", FORM));
        }
        let result = self.expression()?;
        self.end_statement()?;
        if !self.eat_keyword(Keyword::End) {
            return Err(self.expected_so("`end`", FORM));
        }
        Ok(Function { name, parameters, locals, result })
    }

    fn sense(&mut self) -> Option<Sense> {
        if self.eat_keyword(Keyword::Minimize) {
            return Some(Sense::Minimize);
        }
        self.eat_keyword(Keyword::Maximize).then_some(Sense::Maximize)
    }

    /// Reads constraints and loops up to the next other keyword, within `depth` loops.
    fn statements(&mut self, depth: usize) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            if self.continues_block() {
                statements.push(self.statement()?);
            } else if self.keyword() == Some(Keyword::For) {
                statements.push(self.for_loop(depth + 1)?);
            } else {
                return Ok(statements);
            }
        }
    }

    fn statement(&mut self) -> Result<Statement> {
        let statement = if self.at_name() && self.next.kind == Kind::Equal {
            Statement::Equate(Name { word: self.word(), span: self.token.span }, self.constraint()?)
        } else {
            Statement::Constraint(self.constraint()?)
        };
        self.end_statement()?;
        Ok(statement)
    }

    fn for_loop(&mut self, depth: usize) -> Result<Statement> {
        const FORM: &str = "a loop looks like this: for i=1:n; v(i) <= i; end";
        let keyword = self.advance().span;
        if depth > limits::LOOP_NESTING {
            return Err(Fault::limit(keyword, limits::LOOP_NESTING, "levels of nesting for loops"));
        }
        let counter = self.name("the loop's counter")?;
        let mut after = |kind: Kind, what: &str| {
            if self.eat(kind) { self.expression() } else { Err(self.expected_so(what, FORM)) }
        };
        let (first, last) = (after(Kind::Equal, "`=`")?, after(Kind::Colon, "`:`")?);
        if !self.eat(Kind::Semicolon) {
            return Err(self.expected_so("`;` after the loop's range", FORM));
        }
        self.skip_equation_number();
        let body = self.statements(depth)?;
        if !self.eat_keyword(Keyword::End) {
            return Err(Fault::new(keyword, "this `for` has no `end`").remedy(FORM));
        }
        Ok(Statement::For { counter, first, last, body })
    }

    /// Passes the final `end`, which may be missing or repeated, and refuses anything after it.
    fn finish(&mut self) -> Result<()> {
        let mut ended = false;
        while self.eat_keyword(Keyword::End) {
            if self.token.kind == Kind::Equal || self.at_in() {
                return Err(Fault::new(self.previous.span, "`end` is reserved").remedy("choose another name"));
            }
            ended = true;
            self.skip_semicolons();
        }
        match self.keyword() {
            _ if self.token.kind == Kind::Eof => Ok(()),
            Some(Keyword::For | Keyword::Return | Keyword::In) | None if ended => {
                Err(self.expected_so("nothing after the final `end`", "move the `end` before this to the last line"))
            }
            Some(Keyword::For) => Err(self.expected("`constraints`").remedy("loops belong in the constraints block")),
            Some(Keyword::Return | Keyword::In) => Err(self.expected("a statement")),
            Some(_) => Err(Fault::new(self.token.span, format!("`{}` is out of place", self.text())).remedy(ORDER)),
            None => Err(self.misspelt_keyword().unwrap_or_else(|| self.expected_so("`constraints`", ORDER))),
        }
    }
}
