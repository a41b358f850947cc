#pragma once

// Only for the two files that instantiate it, each of which takes long to compile.

#include <CGAL/Straight_skeleton_2.h>
#include <CGAL/Straight_skeleton_builder_2.h>

#include <array>
#include <boost/intrusive_ptr.hpp>
#include <map>
#include <memory>

#include "base/cancellation_scope.hpp"
#include "outline/skeleton.hpp"

// CGAL orders simultaneous events by their addresses. These overloads are better matches than those of the smart
// pointers (Boost's in CGAL 5, the standard one in CGAL 6), and order them by the edges that take part instead.
namespace CGAL::CGAL_SS_i {

template <class Event>
std::array<int, 3> edges_of_event(const Event& event) {
  return {event.triedge().e0()->id(), event.triedge().e1()->id(), event.triedge().e2()->id()};
}

template <class Structure, class Traits>
bool operator<(const boost::intrusive_ptr<Event_2<Structure, Traits>>& a,
               const boost::intrusive_ptr<Event_2<Structure, Traits>>& b) {
  return edges_of_event(*a) < edges_of_event(*b);
}

template <class Structure, class Traits>
bool operator<(const std::shared_ptr<Event_2<Structure, Traits>>& a,
               const std::shared_ptr<Event_2<Structure, Traits>>& b) {
  return edges_of_event(*a) < edges_of_event(*b);
}

}  // namespace CGAL::CGAL_SS_i

namespace sgen::outline {

/// `rounded` turns a number of the kernel into a double.
template <class Kernel, class Round>
std::optional<Skeleton> skeleton_with(const Profile& piece, const Round& rounded) {
  using Structure = CGAL::Straight_skeleton_2<Kernel>;
  struct Watch : CGAL::Dummy_straight_skeleton_builder_2_visitor<Structure> {
    // Ends a construction that has lost its way.
    void on_vertex_processed(const typename Structure::Vertex_const_handle& /*vertex*/) const {
      if (events_left-- == 0) throw std::runtime_error("the skeleton has too many events");
      stop_if_cancelled();
    }
    void on_initial_events_collected(const typename Structure::Vertex_const_handle& /*vertex*/, bool /*is_reflex*/,
                                     bool /*is_degenerate*/) const {
      stop_if_cancelled();
    }
    void on_split_event_created(const typename Structure::Vertex_const_handle& /*vertex*/) const {
      stop_if_cancelled();
    }
    void on_edge_event_created(const typename Structure::Vertex_const_handle& /*left*/,
                               const typename Structure::Vertex_const_handle& /*right*/) const {
      stop_if_cancelled();
    }
    mutable std::size_t events_left = 0;
  };
  using Traits = CGAL::Straight_skeleton_builder_traits_2<Kernel>;

  Watch watch;
  watch.events_left = 100 * piece.points().size();
  const Traits traits;
  CGAL::Straight_skeleton_builder_2<Traits, Structure, Watch> builder({}, traits, watch);
  try {
    for (const Ring& ring : piece.rings) {
      std::vector<typename Kernel::Point_2> points;
      for (const Vec2& point : ring) points.emplace_back(point.x, point.y);
      builder.enter_contour(points.begin(), points.end());
    }
    const auto structure = builder.construct_skeleton();
    stop_if_cancelled();  // CGAL catches what the visitor throws, and only reports a failure.
    if (!structure) return std::nullopt;

    Skeleton skeleton;
    std::map<int, Index> numbers;
    for (auto vertex = structure->vertices_begin(); vertex != structure->vertices_end(); ++vertex) {
      if (vertex->has_infinite_time()) return std::nullopt;
      numbers[vertex->id()] = static_cast<Index>(skeleton.nodes.size());
      skeleton.nodes.push_back({rounded(vertex->point().x()), rounded(vertex->point().y()), rounded(vertex->time())});
    }
    for (auto face = structure->faces_begin(); face != structure->faces_end(); ++face) {
      std::vector<Index>& loop = skeleton.faces.emplace_back();
      auto edge = face->halfedge();
      do {
        if (loop.size() > 2 * numbers.size()) return std::nullopt;
        loop.push_back(numbers.at(edge->opposite()->vertex()->id()));
        edge = edge->next();
      } while (edge != face->halfedge());
    }
    return skeleton;
  } catch (const std::runtime_error&) {
    return std::nullopt;
  } catch (const std::logic_error&) {
    return std::nullopt;
  }
}

}  // namespace sgen::outline
