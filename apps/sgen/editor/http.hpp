// What the editor needs of an HTTP server. cpp-httplib brings TLS and two compressors with it, which would slow the
// start of every run. So it stands behind this header, in a module that only `sgen edit` loads.

#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace sgen::editor {

struct HttpRequest {
  std::string method;
  std::string path;
  // Each has one entry for each time that the request gives it.
  std::vector<std::string> tokens, hosts, origins;
  std::string_view body;  ///< It is not read until the request has been admitted.
};

struct HttpResponse {
  int status = 200;
  std::string type;
  std::string body;
};

struct HttpService {
  int port = 0;  ///< Of 127.0.0.1. For 0 it takes a free one.
  std::size_t max_body_bytes = 0;
  std::vector<std::pair<std::string, std::string>> headers;  ///< Of every response.
  std::function<void(int port)> on_listening;
  // These two are called on many threads at once.
  /// Any status but 200 is sent as a refusal.
  std::function<HttpResponse(const HttpRequest&)> admit;
  std::function<HttpResponse(const HttpRequest&)> answer;
};

/// Serves until the process ends. It returns only if it cannot listen, with the `errno` that says why.
extern "C" int sgen_serve_http(const HttpService& service);

}  // namespace sgen::editor
