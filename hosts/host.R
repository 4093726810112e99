# The host of R modules: Rscript host.R REQUEST_FILE REPLY_FILE
#
# src/run/host/protocol.ts says how it is spoken to, and docs/own-code.md what a module sees. It needs no package.
# What is done for every call is kept short, since a quick method takes only some microseconds.
#
# The module has the global environment to itself. The host's own code sees only base R, so nothing can mask it.
local(envir = new.env(parent = baseenv()), {
  # source() then records line numbers, and plots go nowhere instead of to Rplots.pdf.
  options(keep.source = TRUE, warn = 1, device = function(...) grDevices::pdf(NULL))

  channel <- structure(as.list(commandArgs(trailingOnly = TRUE)), names = c("request", "reply"))
  folder <- getwd()
  global <- globalenv()
  # With .Random.seed among them, what the module draws as it loads is the same for every call.
  set.seed(0)
  first_objects <- as.list(global, all.names = TRUE)
  parsed <- new.env()
  declared <- NULL
  saved_options <- NULL
  reported_packages <- character()
  replies <- NULL

  # The call that is under way: where it has come to in the user's files, and what it has warned of.
  place <- NULL
  warned <- NULL
  # While the user's function runs: that function, and the packages from before.
  before <- NULL

  # Loading ----

  is_call_of <- function(expression, names) {
    is.call(expression) && is.name(expression[[1]]) && as.character(expression[[1]]) %in% names
  }

  # A file's steps. Each of its functions is made once, so that R compiles it once.
  steps_of <- function(file, ...) {
    expressions <- parse(file, keep.source = TRUE, ...)
    lapply(seq_along(expressions), function(i) {
      code <- expressions[[i]]
      defines <- is_call_of(code, c("<-", "=")) && is_call_of(code[[3]], "function")
      if (defines) code[[3]] <- eval(code[[3]], global)
      sourced <- if (is_call_of(code, "source") && length(code) == 2 && is.character(code[[2]])) code[[2]]
      place <- list(file = file, line = attr(expressions, "srcref")[[i]][1])
      list(code = code, sourced = sourced, place = place, declares = defines || is_call_of(code, "library"))
    })
  }

  # The steps of a file that is plainly sourced. If it cannot be parsed there are none, and source() will say why.
  sourced_steps <- function(file) {
    key <- paste(getwd(), file)
    if (is.null(parsed[[key]]) && file.exists(file)) parsed[[key]] <- tryCatch(steps_of(file), error = function(e) NULL)
    parsed[[key]]
  }

  run_steps <- function(steps) {
    for (step in steps) {
      place <<- step$place
      inner <- if (!is.null(step$sourced)) sourced_steps(step$sourced)
      if (is.null(inner)) eval(step$code, global) else run_steps(inner)
    }
  }

  # Runs the module anew in an empty global environment. The packages that it loaded before stay loaded.
  load_module <- function(file) {
    if (is.null(parsed$module)) {
      parsed$module <- steps_of(file, encoding = "UTF-8")
      parsed$only_declares <- all(vapply(parsed$module, function(step) step$declares, NA))
    }
    # rm() is slow, and is not needed if every object is about to be declared again.
    if (!identical(names(global), declared)) rm(list = names(global), envir = global)
    list2env(first_objects, global)
    run_steps(parsed$module)
    if (parsed$only_declares) declared <<- names(global)
    place <<- NULL
  }

  # Calling ----

  # The function that the study names, or else the one named after the role, or else the only one.
  find_function <- function(name, role) {
    wanted <- if (is.null(name)) role else name
    defined <- names(Filter(is.function, as.list(global, sorted = TRUE)))
    if (wanted %in% defined) return(wanted)

    own <- setdiff(defined, names(first_objects))
    if (is.null(name) && length(own) == 1) return(own)
    listed <- if (length(own) > 0) paste(own, collapse = ", ") else "none"
    stop("It must define a function named \"", wanted, "\". It defines ", listed, ".", call. = FALSE)
  }

  # How a batch's function is called. It gets the leading arguments, as many as it takes. They are passed by symbol, to
  # keep R's messages short.
  plan_of <- function(request) {
    name <- find_function(request[["name"]], request$role)
    symbols <- switch(request$role,
      method = c("data", "seed", "parameters"),
      generator = c("n", "seed", "parameters"),
      metric = "input"
    )
    taken <- names(formals(global[[name]]))
    passed <- if ("..." %in% taken) symbols else symbols[seq_along(symbols) <= length(taken)]
    list(name = name, symbols = symbols, call = as.call(lapply(c(name, passed), as.name)))
  }

  call_function <- function(plan, call) {
    arguments <- as.vector(call$arguments, "list")
    names(arguments) <- plan$symbols
    if (!identical(.Options, saved_options)) saved_options <<- as.pairlist(as.list(.Options))
    before <<- list(called = global[[plan$name]], packages = loadedNamespaces())
    set.seed(call$seed)
    started <- unclass(Sys.time())
    value <- eval(plan$call, arguments, global)
    list(value = value, seconds = unclass(Sys.time()) - started)
  }

  # A package warns only the first time that it is loaded, so warnings count only within the function.
  record_warning <- function(warning) {
    if (is.null(before) || getOption("warn") >= 2) return()
    if (getOption("warn") >= 0 && length(warned) < 100) warned <<- union(warned, conditionMessage(warning))
    tryInvokeRestart("muffleWarning")
  }

  # Errors ----

  # Notes a source reference as the place of an error, if it is in one of the user's files.
  note_source <- function(reference) {
    source <- attr(reference, "srcfile")
    if (isTRUE(source$isFile) && file.exists(source$filename)) place <<- list(file = source$filename, line = reference[1])
  }

  # Notes the innermost such place while the stack is still there.
  note_stack <- function(error) {
    for (call in sys.calls()) note_source(attr(call, "srcref"))
  }

  describe_error <- function(error, file) {
    message <- paste(conditionMessage(error), collapse = "\n")
    call <- conditionCall(error)
    caller <- if (is.call(call)) deparse(call[[1]])[1] else ""
    # A function without braces has no line numbers inside it.
    if (is.null(place)) note_source(attr(before$called, "srcref"))

    if (is.null(parsed$module) && startsWith(message, paste0(file, ":"))) {
      # A syntax error's message begins FILE:LINE:COLUMN.
      message <- substring(message, nchar(file) + 2)
      place <<- list(line = as.integer(sub(":.*", "", message)))
      message <- sub("^[0-9]+:[0-9]+: ", "", message)
    } else if (grepl("^[[:alnum:]._:]+$", caller) && caller != "eval") {
      message <- paste0("Error in ", caller, "(): ", message)
    }
    list(error = c(list(message = message), place))
  }

  # Replying ----

  # Puts the options back. Options that are new stay if they may belong to a package that was just loaded.
  restore_options <- function(saved, packages) {
    now <- as.list(.Options)
    added <- if (all(loadedNamespaces() %in% packages)) setdiff(names(now), names(saved)) else character()
    changed <- Filter(function(name) !identical(now[[name]], saved[[name]]), names(saved))
    options(c(saved[changed], sapply(added, function(name) NULL, simplify = FALSE)))
  }

  # Whether the reply file is still open, which it is not after the user's closeAllConnections().
  has_replies <- function(open = getAllConnections()) {
    any(open == replies) && identical(attr(getConnection(replies), "conn_id"), attr(replies, "conn_id"))
  }

  end_sinks <- function() {
    while (sink.number() > 0) sink()
    if (sink.number(type = "message") != 2) sink(type = "message")
  }

  # Undoes what a call may have left behind.
  tidy_up <- function() {
    if (!is.null(before) && !identical(.Options, saved_options)) restore_options(as.list(saved_options), before$packages)
    before <<- place <<- warned <<- NULL
    open <- getAllConnections()
    # A sink needs a connection beyond the three standard ones and the reply file.
    if (length(open) != 4 || !has_replies(open)) {
      end_sinks()
      if (!has_replies()) replies <<- file(channel$reply, "ab")
    }
    if (length(.Devices) > 1) grDevices::graphics.off()
    setwd(folder)
  }

  # The versions of R and of the packages that were loaded since the last time, if there are any.
  new_software <- function() {
    loaded <- loadedNamespaces()
    if (identical(loaded, reported_packages)) return(NULL)
    versions <- sapply(setdiff(loaded, reported_packages), function(name) getNamespaceVersion(name)[[1]], simplify = FALSE)
    reported_packages <<- loaded
    list(runtime = paste("R", getRversion()), packages = versions)
  }

  # No environment is data, so none is written out.
  leave_out <- function(environment) ""

  send <- function(reply) {
    reply <- c(reply, if (!is.null(warned)) list(warnings = as.list(warned)), new_software())
    tidy_up()
    bytes <- serialize(reply, NULL, xdr = FALSE, version = 2L, refhook = leave_out)
    writeBin(length(bytes), replies)
    writeBin(bytes, replies)
    flush.connection(replies)
  }

  answer_batch <- function(request) {
    deadline <- unclass(Sys.time()) + request$patience
    plan <- NULL
    done <- 0
    is_due <- function() done < length(request$calls) && (done == 0 || unclass(Sys.time()) < deadline)
    answer_calls <- function() {
      while (is_due()) {
        load_module(request$file)
        if (is.null(plan)) plan <<- plan_of(request)
        reply <- call_function(plan, request$calls[[done + 1]])
        send(reply)
        done <<- done + 1
      }
    }
    # The handlers are set up once for all the calls, and again after each error.
    while (is_due()) {
      tryCatch(
        withCallingHandlers(answer_calls(), error = note_stack, warning = record_warning),
        error = function(error) {
          reply <- describe_error(error, request$file)
          send(reply)
          done <<- done + 1
        }
      )
    }
  }

  next_marker <- function() {
    input <- file("stdin", "r")
    on.exit(close(input))
    readLines(input, 1)
  }

  repeat {
    marker <- next_marker()
    if (length(marker) == 0) break
    request <- unserialize(readBin(channel$request, "raw", file.size(channel$request)))
    # A Unix path is its bytes. Marked as UTF-8, it could not be opened in the C locale of a batch job.
    if (.Platform$OS.type == "unix") Encoding(request$file) <- "unknown"
    replies <- file(channel$reply, "ab")
    answer_batch(request)
    close(replies)
    end_sinks()
    cat(marker)
    flush(stdout())
  }
})
