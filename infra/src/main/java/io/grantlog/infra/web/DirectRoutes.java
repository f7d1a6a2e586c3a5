package io.grantlog.infra.web;

import static java.util.Objects.requireNonNull;

import io.grantlog.command.change.CommandRoutes;
import io.grantlog.kernel.access.Caller;
import io.grantlog.kernel.log.Realms;
import io.grantlog.query.authzen.Asker;
import io.grantlog.query.authzen.Evaluations;
import io.grantlog.query.authzen.Fields;
import io.grantlog.query.web.Answer;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Single checks and small changes, which come by the thousand. They skip the routing of Spring MVC,
 * and no thread waits for the commit of a change.
 */
record DirectRoutes(
    Asker.Factory askers, CommandRoutes commands, Metrics metrics, RequestThreads threads) {
  private static final Logger LOG = LoggerFactory.getLogger(DirectRoutes.class);

  static boolean take(RealmPath path, HttpServletRequest request) {
    return request.getMethod().equals("POST")
        && (path.route().equals(RealmPath.EVALUATION)
            || (path.route().equals(RealmPath.COMMANDS)
                && BodyBudget.isFree(request.getContentLengthLong())));
  }

  /** For a request that they {@link #take}, from a caller who has been authenticated. */
  void answer(
      RealmPath path,
      Caller caller,
      HttpServletRequest request,
      HttpServletResponse response,
      long started)
      throws IOException {
    long length = request.getContentLengthLong();
    if (!BodyBudget.isFree(length) || request.getInputStream().available() < length) {
      threads.mayWait();
    }
    if (path.route().equals(RealmPath.EVALUATION)) {
      write(check(caller, Fields.body(request)), response);
      metrics.answered(request.getRequestURI(), started);
    } else {
      Gate.keepFromCachesAndSniffers(response);
      answerWhenDone(
          commands.start(caller, request, threads::mayWait), request.startAsync(), started);
    }
  }

  private Answer check(Caller caller, ObjectNode body) {
    if (Fields.asksThePast(body)) {
      threads.mayWait();
    }
    return Evaluations.single(askers.of(caller), body);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The failure of the change is answered.
  private void answerWhenDone(
      CompletableFuture<CommandRoutes.Reply> change, AsyncContext exchange, long started) {
    // The writer's patience bounds the wait, and its refusal says whether anything was stored.
    exchange.setTimeout(0);
    change.whenComplete(
        (reply, failure) ->
            exchange.start(
                () -> {
                  try {
                    writeOutcome(change, exchange, started);
                    exchange.complete();
                  } catch (IOException gone) {
                    // Tomcat ends a request whose answer it could not write.
                    LOG.debug("The sender of a change has left", gone);
                  }
                }));
  }

  private void writeOutcome(
      CompletableFuture<CommandRoutes.Reply> change, AsyncContext exchange, long started)
      throws IOException {
    HttpServletRequest request = (HttpServletRequest) exchange.getRequest();
    HttpServletResponse response = (HttpServletResponse) exchange.getResponse();
    try {
      CommandRoutes.Reply reply = change.join();
      metrics.answered(request.getRequestURI(), started);
      write(Answer.of(reply.revision(), reply.body()), response);
    } catch (RuntimeException failure) {
      new Failures(metrics)
          .refuse(
              failure instanceof CompletionException ? requireNonNull(failure.getCause()) : failure,
              request,
              response);
    }
  }

  private static void write(Answer answer, HttpServletResponse response) throws IOException {
    response.setHeader(Realms.REVISION_HEADER, Long.toString(answer.revision()));
    response.setContentType("application/json");
    response.setContentLength(answer.json().length);
    response.getOutputStream().write(answer.json());
  }
}
