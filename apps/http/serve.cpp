// The module behind editor/http.hpp.

#include <httplib.h>

#include "editor/http.hpp"

namespace sgen::editor {
namespace {

// A browser holds up to six connections for each page, and a request that waits for a worker holds its thread.
constexpr std::size_t thread_count = 32;

HttpRequest request_of(const httplib::Request& request) {
  const auto all = [](const auto& fields, const char* name) {
    std::vector<std::string> values;
    for (auto [field, end] = fields.equal_range(name); field != end; ++field) values.push_back(field->second);
    return values;
  };
  return {request.method,
          request.path,
          all(request.params, "token"),
          all(request.headers, "Host"),
          all(request.headers, "Origin"),
          request.body};
}

// A plain body would be compressed, which on loopback takes far longer than sending it. A provider's is not.
void send(HttpResponse answer, httplib::Response& response) {
  response.status = answer.status;
  if (answer.body.empty()) return;
  const auto body = std::make_shared<const std::string>(std::move(answer.body));
  response.set_content_provider(
      body->size(), answer.type, [body](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
        return offset < body->size() && sink.write(body->data() + offset, std::min(length, body->size() - offset));
      });
}

}  // namespace

int sgen_serve_http(const HttpService& service) {
  httplib::Server server;
  server.new_task_queue = [] { return new httplib::ThreadPool(thread_count); };
  // The library's own choice is SO_REUSEPORT, under which another process could listen on the same port.
  server.set_socket_options([](int socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  server.set_tcp_nodelay(true);
  // With one request a connection, the unread body of a refused request is never taken for the next one.
  server.set_keep_alive_max_count(1);
  server.set_write_timeout(std::chrono::minutes(1));
  server.set_payload_max_length(service.max_body_bytes);
  server.set_default_headers({service.headers.begin(), service.headers.end()});
  server.set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& response) {
    HttpResponse verdict = service.admit(request_of(request));
    // The library holds only a plain body of a stated length to the limit.
    if (verdict.status == 200 && (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
                                  (request.method != "GET" && !request.has_header("Content-Length")))) {
      verdict = {411, "text/plain", "a request needs a plain body with a Content-Length"};
    }
    if (verdict.status == 200) return httplib::Server::HandlerResponse::Unhandled;
    send(std::move(verdict), response);
    return httplib::Server::HandlerResponse::Handled;
  });
  const auto answer = [&](const httplib::Request& request, httplib::Response& response) {
    send(service.answer(request_of(request)), response);
  };
  server.Get(".{1,100}", answer).Post(".{1,100}", answer);

  const std::string host = "127.0.0.1";
  const int port = service.port == 0                         ? server.bind_to_any_port(host)
                   : server.bind_to_port(host, service.port) ? service.port
                                                             : -1;
  if (port < 0) return errno;
  service.on_listening(port);
  server.listen_after_bind();
  return errno;
}

}  // namespace sgen::editor
