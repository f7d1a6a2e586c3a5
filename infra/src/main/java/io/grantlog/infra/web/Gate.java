package io.grantlog.infra.web;

import static java.util.Objects.requireNonNullElse;

import io.grantlog.infra.account.AccountRoutes;
import io.grantlog.infra.cluster.ForwardRoutes;
import io.grantlog.infra.console.ConsoleRoutes;
import io.grantlog.infra.console.SessionCookies;
import io.grantlog.kernel.access.Caller;
import io.grantlog.kernel.log.Realms;
import io.grantlog.kernel.realm.Share;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.web.ErrorResponse;

/**
 * The one way in. It authenticates every request that is not listed as public, and lets no failure
 * out unexplained.
 */
final class Gate implements Filter {

  /** Matched against the path as it was sent, so no spelling of another route can pass for one. */
  private static final Pattern PUBLIC =
      Pattern.compile(
          "/|/actuator/health(/readiness|/liveness)?|/docs(/|/[\\w-]+(\\.\\w+)+)?|/(openapi|asyncapi)\\.json"
              + "|/schemas/[\\w-]+(\\.\\w+)+|/\\.well-known/authzen-configuration/realms/[^/]+|"
              + ConsoleRoutes.PUBLIC
              + "|"
              + ForwardRoutes.PATH);

  private final Entrance entrance;
  private final SessionCookies cookies;
  private final DirectRoutes direct;
  private final Metrics metrics;
  private final BodyBudget budget;
  private final RequestThreads threads;
  private final Failures failures;

  Gate(
      Entrance entrance,
      DirectRoutes direct,
      Metrics metrics,
      BodyBudget budget,
      RequestThreads threads) {
    this.entrance = entrance;
    this.cookies = new SessionCookies(entrance.authenticator().sessions());
    this.direct = direct;
    this.metrics = metrics;
    this.budget = budget;
    this.threads = threads;
    this.failures = new Failures(metrics);
  }

  @Override
  public void doFilter(
      ServletRequest servletRequest, ServletResponse servletResponse, FilterChain routes)
      throws IOException, ServletException {
    HttpServletRequest request = (HttpServletRequest) servletRequest;
    HttpServletResponse response = (HttpServletResponse) servletResponse;
    long started = System.nanoTime();
    String requestId = request.getHeader(Entrance.REQUEST_ID);
    if (requestId != null) {
      response.setHeader(Entrance.REQUEST_ID, requestId);
    }
    try (BodyBudget.Share share = budget.new Share()) {
      HttpServletRequest charged = share.charging(request);
      RealmPath path = RealmPath.of(request.getRequestURI());
      if (DirectRoutes.isResumed(request)) {
        direct.resume(request, response);
      } else if (path != null && DirectRoutes.take(path, request)) {
        direct.answer(path, callerAt(path, request), charged, response, started);
      } else {
        threads.mayWait();
        admit(path, charged);
        keepFromCachesAndSniffers(response);
        routes.doFilter(charged, response);
        metrics.answered(request.getRequestURI(), started);
      }
    } catch (RuntimeException | ServletException failure) {
      if (response.isCommitted()) {
        throw failure;
      }
      failures.refuse(
          failure instanceof ServletException && !(failure instanceof ErrorResponse)
              ? requireNonNullElse(failure.getCause(), failure)
              : failure,
          request,
          response);
    }
  }

  /** Leaves what the routes of Spring MVC need to know in the request. */
  private void admit(@Nullable RealmPath path, HttpServletRequest request) {
    if (path == null) {
      if (!PUBLIC.matcher(request.getRequestURI()).matches()) {
        entrance.requireOperator(
            request.getRequestURI(), Authenticator.tokenIn(request.getHeader("Authorization")));
      }
      request.setAttribute(SessionCookies.ATTRIBUTE, cookies);
    } else if (AccountRoutes.PUBLIC.contains(path.route())) {
      request.setAttribute(AccountRoutes.REALM_ATTRIBUTE, entrance.realmOf(path));
    } else {
      request.setAttribute(Caller.ATTRIBUTE, callerAt(path, request));
    }
  }

  private Caller callerAt(RealmPath path, HttpServletRequest request) {
    String token = tokenIn(request);
    String leastRevision = request.getHeader(Realms.REVISION_HEADER);
    if (!entrance.admitsAtOnce(path, token, leastRevision)) {
      threads.mayWait();
    }
    return entrance.callerAt(path, token, leastRevision);
  }

  static void keepFromCachesAndSniffers(HttpServletResponse response) {
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Cache-Control", "no-store");
  }

  private String tokenIn(HttpServletRequest request) {
    String authorization = request.getHeader("Authorization");
    return authorization == null
        ? cookies.sessionIn(request).orElseThrow(Caller::unauthenticated)
        : Authenticator.tokenIn(authorization);
  }
}
