package io.grantlog.infra.web;

import io.grantlog.command.change.CommandRoutes;
import io.grantlog.kernel.access.Caller;
import io.grantlog.kernel.error.Refusal;
import io.grantlog.kernel.log.Realms;
import io.grantlog.query.authzen.Asker;
import io.grantlog.query.authzen.Evaluations;
import io.grantlog.query.authzen.Fields;
import io.grantlog.query.web.Answer;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import tools.jackson.databind.node.ObjectNode;

/**
 * Single checks and small changes, which come by the thousand. They skip the routing of Spring MVC,
 * and no thread waits for the commit of a change.
 */
record DirectRoutes(
    Asker.Factory askers, CommandRoutes commands, Metrics metrics, RequestThreads threads) {
  private static final String UNANSWERED = Unanswered.class.getName();

  /** A change whose request has let go of its thread. */
  private record Unanswered(CompletableFuture<CommandRoutes.Reply> change, long started) {}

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
      suspend(request, new Unanswered(commands.start(caller, request, threads::mayWait), started));
    }
  }

  private Answer check(Caller caller, ObjectNode body) {
    if (Fields.asksThePast(body)) {
      threads.mayWait();
    }
    return Evaluations.single(askers.of(caller), body);
  }

  /**
   * The answer is written in a second dispatch. Writing it from any other thread would race with
   * Tomcat, which reuses the response of a sender who has left.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The failure of the change is answered.
  private static void suspend(HttpServletRequest request, Unanswered unanswered) {
    request.setAttribute(UNANSWERED, unanswered);
    AsyncContext exchange = request.startAsync();
    // The writer's patience bounds the wait, and its refusal says whether anything was stored.
    exchange.setTimeout(0);
    unanswered.change().whenComplete((reply, failure) -> exchange.dispatch("/"));
  }

  static boolean isResumed(HttpServletRequest request) {
    return request.getDispatcherType() == DispatcherType.ASYNC;
  }

  /** Answers the change, or throws its refusal. */
  void resume(HttpServletRequest request, HttpServletResponse response) throws IOException {
    Unanswered unanswered = (Unanswered) request.getAttribute(UNANSWERED);
    try {
      CommandRoutes.Reply reply = unanswered.change().join();
      write(Answer.of(reply.revision(), reply.body()), response);
      metrics.answered(RealmPath.COMMANDS, unanswered.started());
    } catch (CompletionException failed) {
      throw failed.getCause() instanceof Refusal refusal ? refusal : failed;
    }
  }

  private static void write(Answer answer, HttpServletResponse response) throws IOException {
    response.setHeader(Realms.REVISION_HEADER, Long.toString(answer.revision()));
    response.setContentType("application/json");
    response.setContentLength(answer.json().length);
    response.getOutputStream().write(answer.json());
  }
}
