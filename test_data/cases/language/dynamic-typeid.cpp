// typeid evaluates a glvalue of polymorphic type and gives its dynamic type: [expr.typeid], [except.spec].
// flags: -std=c++23
#include <typeinfo>

struct Shape {
    const std::type_info* while_built = &typeid(*this);
    virtual void draw() const {}
};
struct Circle : Shape {};
constexpr Circle circle;
constexpr const Shape& shape = circle;
static_assert(typeid(shape) == typeid(Circle) && typeid(shape) != typeid(Shape));
static_assert(*circle.while_built == typeid(Shape));

constexpr int evaluations() {
    int count = 0;
    Circle local;
    (void)typeid(++count, static_cast<Shape&>(local));
    (void)typeid(++count);
    return count;
}
static_assert(evaluations() == 1);

Shape* pointer;
Shape& next();
static_assert(noexcept(typeid(shape)) && !noexcept(typeid(*pointer)) && !noexcept(typeid(next())));
